import { paged, type Paged, type Window } from '../../catalog/paging.js';
import { fullNameOf } from '../../links/claims.js';
import { subjectNamed } from '../look-up.js';
import { existingCommit, revisionOf, type Revision } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** A stretch of the revisions of a page or upload, newest first. */
export interface History extends Paged<Revision> {
  readonly name: string;
  readonly isErased: boolean;
}

/** The history of a page or upload, in HEAD or in the trash, across renames and merges. */
export async function historyOf(wiki: Wiki, name: string, window: Window): Promise<History> {
  const tables = await wiki.tables();
  const subject = subjectNamed(tables, name);
  let skipTo = window.after === undefined ? undefined : existingCommit(tables, window.after).hash;
  const revisions: Revision[] = [];
  for (const record of tables.history.lineage(subject)) {
    if (skipTo === undefined) revisions.push(revisionOf(record));
    else if (record.hash === skipTo) skipTo = undefined;
    if (revisions.length > window.limit) break;
  }
  return {
    name: fullNameOf(subject),
    isErased: subject.blob === '',
    ...paged(revisions, window.limit, ({ revision }) => revision),
  };
}
