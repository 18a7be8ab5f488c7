import type { FileRecord } from '../catalog/Files.js';
import { mapPaged, type Paged, type Window } from '../catalog/paging.js';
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

/** All pages, by name. */
export async function listPages(wiki: Wiki, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).files.list('page', window), listedOf);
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
