import { messageOf } from '../../support/failures.js';
import type { Wiki } from '../Wiki.js';
import { access } from './access.js';
import { filters, largeFiles, lineEnds, pages } from './content.js';
import type { Finding } from './finding.js';
import { remote, setAside } from './remote.js';
import { cloning, history, hooks, refs, signing, submodules } from './repository.js';
import { warningsAbout } from './warnings.js';
import { branch, uncommitted, unwrittenFiles } from './working-tree.js';

type Check = (wiki: Wiki) => Finding[] | Promise<Finding[]>;

const checks: readonly Check[] = [
  branch,
  refs,
  unwrittenFiles,
  uncommitted,
  signing,
  filters,
  largeFiles,
  lineEnds,
  pages,
  history,
  submodules,
  hooks,
  cloning,
  remote,
  setAside,
  access,
  ({ settings, store }) =>
    warningsAbout(settings, store.settingsFile).map((text) => ({ kind: 'note', text })),
];

/** What about a repository and its settings will not work or will surprise. Problems come first. */
export async function examine(wiki: Wiki): Promise<Finding[]> {
  const found = await Promise.all(
    checks.map(async (check): Promise<Finding[]> => {
      try {
        return await check(wiki);
      } catch (error) {
        return [{ kind: 'problem', text: messageOf(error) }];
      }
    }),
  );
  const distinct = new Map(found.flat().map((finding) => [finding.text, finding]));
  return [...distinct.values()].sort(
    (a, b) => Number(a.kind === 'note') - Number(b.kind === 'note'),
  );
}
