// While the catalog reads thousands of files, a page is served straight from git. It has its links and
// includes, but not what only the catalog knows: who changed it, the tree, and the sidebar.

import { nameAt } from '../../catalog/identity.js';
import { isFile } from '../../git/types.js';
import { Resolver } from '../../links/Resolver.js';
import type { Rendered, Source } from '../../markup/index.js';
import { ifInTime } from '../../support/retry.js';
import { sourceOf } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** A page as HEAD has it. */
export interface EarlyPage extends Rendered {
  readonly name: string;
}

const patience = 2000;

/** The first of these pages that there is, if the catalog is far behind. */
export async function earlyPage(
  wiki: Wiki,
  names: readonly string[],
): Promise<EarlyPage | undefined> {
  const { store, repository, rights } = wiki;
  const { commit } = await repository.headForReading();
  // While a write of our own lands, the tables before it will do.
  const backlog =
    store.writes.shownAt(commit) === commit && (await store.indexing.backlogAt(commit));
  if (!backlog) return undefined;

  const tables = store.indexing.tables.within(rights.sight);
  const claims = await backlog.claimsFor(rights, tables.claims());
  const read = async (path: string): Promise<Source | undefined> => {
    const entry = await repository.folder.entryAt(backlog.head, path);
    return isFile(entry)
      ? sourceOf(wiki, { name: nameAt(path), path, blob: entry.oid })
      : undefined;
  };
  const resolver = new Resolver(claims);
  const claim = names.map((name) => resolver.named('page', name)).find(Boolean);
  const source = claim && (await read(claim.path));
  if (!source) return undefined;
  const site = new LiveSite(wiki.addresses, { wiki, tables, ahead: { claims, read } });
  return { ...(await site.render(source, wiki.settings)), name: source.name };
}

/** Whether asking the catalog would mean a long wait. */
export function isIndexing({ store }: Wiki): boolean {
  return store.indexing.isUnderWay;
}

/** Waits a little for the catalog, and tells whether it has caught up. */
export async function hasIndexedSoon(wiki: Wiki): Promise<boolean> {
  return !isIndexing(wiki) || (await ifInTime(patience, wiki.tables())) !== undefined;
}
