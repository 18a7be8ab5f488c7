import type { Settings } from '../../config/settings.js';
import { isVacant } from '../../git/setup.js';
import { Refusal } from '../../Refusal.js';
import type { StoreOptions } from '../Store.js';
import { Wiki } from '../Wiki.js';
import { examine } from './examine.js';
import type { Finding } from './finding.js';

/** Examines the wiki that the settings name, even one that cannot be opened. None is created. */
export async function visit(settings: Settings, options: StoreOptions): Promise<Finding[]> {
  try {
    if (await isVacant(settings.repo)) {
      const text = `There is no wiki in ${settings.repo} yet.`;
      return [
        { kind: 'note', text, remedy: 'pwp serve makes one there, and --repo names another.' },
      ];
    }
    const wiki = await Wiki.open(settings, options);
    return await examine(wiki).finally(() => wiki.close());
  } catch (error) {
    if (error instanceof Refusal) return [{ kind: 'problem', text: error.message }];
    throw error;
  }
}
