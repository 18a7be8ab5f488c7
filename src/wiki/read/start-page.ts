import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Settings } from '../../config/settings.js';
import { renamedTo, resolveFile } from '../look-up.js';
import type { Wiki } from '../Wiki.js';

/** What GitHub, any git host, site generators and Gitit start with. */
const usualNames = ['Home', 'README', 'index', 'Front Page'];

/** The names that the start page may have, the best first. */
export function startNames({ startPage }: Settings): string[] {
  return [startPage, ...usualNames];
}

/** The name of the page that `/` shows, if the wiki has one. */
export async function startPageName(wiki: Wiki): Promise<string | undefined> {
  return startPageIn(await wiki.tables(), wiki.settings)?.name;
}

/** The start page: the one that the settings name, or else one that other tools would show. It may have been renamed. */
export function startPageIn(tables: Tables, settings: Settings): FileRecord | undefined {
  for (const name of startNames(settings)) {
    const identity = { kind: 'page', name } as const;
    const page =
      resolveFile(tables, identity) ?? resolveFile(tables, renamedTo(tables, identity) ?? identity);
    if (page) return page;
  }
  return undefined;
}
