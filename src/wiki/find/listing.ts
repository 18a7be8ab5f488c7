import { setImmediate as nextTurn } from 'node:timers/promises';
import { normalPath } from '../../catalog/identity.js';
import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { folderOf, within, withoutSlashes } from '../../links/paths.js';
import { existingFile } from '../look-up.js';
import type { Wiki } from '../Wiki.js';

export type { Paged, Window };

/** A page or upload in a list. */
export interface Listed {
  readonly name: string;
  /** What a page calls itself, if that is not its name. */
  readonly title: string | undefined;
  readonly modified: Date;
  /** In bytes. */
  readonly size: number;
  readonly revision: Oid;
}

/** A folder, and some of the pages directly in it. */
export interface Folder<T> {
  readonly name: string;
  readonly pages: T[];
}

/** A stretch of the page index, grouped by folder. */
export interface Index extends Paged<Folder<Listed>> {
  readonly folder: string;
  readonly hasTags: boolean;
  readonly subfolders: readonly { readonly name: string; readonly count: number }[];
}

/** All pages, by name. */
export async function listPages(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).files.list('page', window), listedOf);
}

/** Every page, with the path of its file. */
export async function allPages(
  wiki: Wiki,
): Promise<(Pick<Listed, 'name' | 'title'> & { path: string })[]> {
  const { files } = await wiki.tables();
  const pages = [];
  let after: string | undefined;
  do {
    const { items, next } = files.list('page', { after, limit: 2000 });
    pages.push(
      ...items.map(({ name, title, path }) => ({
        name,
        title: title ?? undefined,
        path: normalPath(path),
      })),
    );
    after = next;
    await nextTurn();
  } while (after !== undefined);
  return pages;
}

/** All uploads, by name. */
export async function listUploads(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).files.list('upload', window), listedOf);
}

/** The pages under a folder, or with `''` all of them, and the folders directly in it. */
export async function indexOf(wiki: Wiki, typed: string, window: Window): Promise<Index> {
  const folder = withoutSlashes(typed.trim());
  const { files, tags } = await wiki.tables();
  const { items, next } = files.list('page', window, folder);
  const subfolders = window.after === undefined ? files.subfolders(folder, window.limit) : [];
  return {
    folder,
    hasTags: !tags.isEmpty,
    subfolders,
    items: byFolder(items.map(listedOf), folder),
    next,
  };
}

/** Pages grouped by the folder that they are in, with those of the folder `first` before the rest. */
export function byFolder<T extends { name: string }>(
  pages: readonly T[],
  first: string,
): Folder<T>[] {
  const folders = new Map<string, Folder<T>>([[first, { name: first, pages: [] }]]);
  for (const page of pages) {
    const name = folderOf(page.name);
    const folder = folders.get(name) ?? { name, pages: [] };
    folder.pages.push(page);
    folders.set(name, folder);
  }
  return [...folders.values()].filter((folder) => folder.pages.length > 0);
}

/** How many pages are anywhere under a name. */
export async function countBeneath(wiki: Wiki, name: string): Promise<number> {
  return (await wiki.tables()).files.countUnder(name);
}

/** The page or upload of exactly this name. */
export async function describe(wiki: Wiki, name: string): Promise<Listed> {
  return listedOf(existingFile(await wiki.tables(), name));
}

/** The user's view of a file in the catalog. */
export function listedOf(file: FileRecord): Listed {
  const { date, size, revision } = file;
  return {
    name: fullNameOf(file),
    title: file.title ?? undefined,
    modified: new Date(date * 1000),
    size,
    revision,
  };
}

/** The folders at the top, and those in one. */
export async function foldersToOffer(wiki: Wiki, folder: string): Promise<string[]> {
  const { files } = await wiki.tables();
  return [...new Set(['', folder.toWellFormed()])].flatMap((each) =>
    files.subfolders(each, 100).map(({ name }) => within(each, name)),
  );
}
