import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { TrashRecord } from '../../catalog/tables/Trash.js';
import type { Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { daysAgo } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** An erased page or upload. */
export interface TrashEntry {
  readonly name: string;
  /** The last revision that has its content. */
  readonly revision: Oid;
  /** Who erased it, when and why. */
  readonly author: string;
  readonly date: Date;
  readonly summary: string;
}

/** The trash, last erased first. */
export async function listTrash(wiki: Wiki, window: Window): Promise<Paged<TrashEntry>> {
  const since = daysAgo(wiki.settings.trashDays);
  return mapPaged((await wiki.tables()).trash.list(since, window), trashEntryOf);
}

/** The user's view of an entry in the catalog. */
export function trashEntryOf(record: TrashRecord): TrashEntry {
  const { revision, author, date, summary } = record;
  return { name: fullNameOf(record), revision, author, date: new Date(date * 1000), summary };
}
