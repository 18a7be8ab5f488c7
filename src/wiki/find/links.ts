import { identityOf } from '../../catalog/identity.js';
import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { Stray } from '../../catalog/sight/strays.js';
import type { Wanted } from '../../catalog/tables/Links.js';
import { frameNames, fullNameOf } from '../../links/claims.js';
import { looseKey } from '../../links/keys.js';
import { CommitCache } from '../CommitCache.js';
import { resolveFile } from '../look-up.js';
import { startPageIn } from '../read/start-page.js';
import type { Wiki } from '../Wiki.js';
import { listedOf, type Listed } from './listing.js';

/** The pages that link to a name, whether or not anything has it. */
export interface Backlinks extends Paged<Listed> {
  readonly name: string;
  readonly exists: boolean;
}

const strayCache = (): CommitCache<Stray[]> => new CommitCache(({ length }) => 200 * length);

/** The pages whose links really lead to a page or upload, or would if it existed. */
export async function backlinks(wiki: Wiki, name: string, window: Window): Promise<Backlinks> {
  const [strays, tables] = [await straysOf(wiki), await wiki.tables()];
  const file = resolveFile(tables, identityOf(name));
  const pages = file
    ? tables.links.to(file.path, window, strays)
    : tables.links.wanting(looseKey(name), window, strays);
  return { name: file ? fullNameOf(file) : name, exists: !!file, ...mapPaged(pages, listedOf) };
}

/** The pages and uploads that links ask for and nobody has made. */
export async function wanted(wiki: Wiki, window: Window): Promise<Paged<Wanted>> {
  const strays = await straysOf(wiki);
  return (await wiki.tables()).links.wanted(window, strays);
}

/** The pages that no other page links to. Those that the wiki itself shows are not among them. */
export async function orphans(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  const [strays, tables] = [await straysOf(wiki), await wiki.tables()];
  const start = startPageIn(tables, wiki.settings);
  const except = { paths: start ? [start.path] : [], leaves: frameNames };
  return mapPaged(tables.links.orphans(except, window, strays), listedOf);
}

async function straysOf(wiki: Wiki): Promise<Stray[]> {
  if (!wiki.rights.sight) return [];
  return wiki.cached(strayCache, '', async ({ links }) => ({
    value: await links.strays(),
    until: Infinity,
  }));
}
