import type { FileRecord } from '../catalog/Files.js';
import { mapPaged, type Paged, type Window } from '../catalog/paging.js';
import { foldersOf } from '../git/paths.js';
import type { Oid } from '../git/types.js';
import { existingFile } from './look-up.js';
import { fullNameOf } from './names.js';
import type { Wiki } from './Wiki.js';

export type { Paged, Window };

/** A page or upload in a list. */
export interface Listed {
  readonly name: string;
  readonly modified: Date;
  /** In bytes. */
  readonly size: number;
  readonly revision: Oid;
}

/** A stretch of the page index, grouped by folder. */
export interface Index extends Paged<{ readonly name: string; readonly pages: readonly Listed[] }> {
  readonly folder: string;
  readonly subfolders: readonly { readonly name: string; readonly count: number }[];
}

/** All pages, by name. */
export async function listPages(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).files.list('page', window), listedOf);
}

/** All uploads, by name. */
export async function listUploads(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).files.list('upload', window), listedOf);
}

/** The pages under a folder, or with `''` all of them, and the folders directly in it. */
export async function indexOf(wiki: Wiki, folder: string, window: Window): Promise<Index> {
  const { files } = await wiki.tables();
  const { items, next } = files.list('page', window, folder);
  const groups = new Map<string, Listed[]>([[folder, []]]);
  for (const file of items) {
    const parent = foldersOf(file.name).at(-1) ?? '';
    const group = groups.get(parent) ?? [];
    group.push(listedOf(file));
    groups.set(parent, group);
  }
  return {
    folder,
    subfolders: window.after === undefined ? files.subfolders(folder, window.limit) : [],
    items: [...groups].flatMap(([name, pages]) => (pages.length > 0 ? [{ name, pages }] : [])),
    next,
  };
}

/** The page or upload of exactly this name. */
export async function describe(wiki: Wiki, name: string): Promise<Listed> {
  return listedOf(existingFile(await wiki.tables(), name));
}

/** The user's view of a file in the catalog. */
export function listedOf(file: FileRecord): Listed {
  const { date, size, revision } = file;
  return { name: fullNameOf(file), modified: new Date(date * 1000), size, revision };
}
