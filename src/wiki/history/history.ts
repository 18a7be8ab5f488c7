import { paged, type Paged, type Window } from '../../catalog/paging.js';
import type { RevisionRecord } from '../../catalog/tables/History.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import { subjectNamed } from '../look-up.js';
import { existingCommit, revisionOf, type Revision } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** In bytes: what a revision left, and how much more that is than before. */
export interface Sized {
  readonly size?: number | undefined;
  readonly growth?: number | undefined;
}

/** A stretch of the revisions of a page or upload, newest first. */
export interface History extends Paged<Revision & Sized> {
  readonly name: string;
  readonly isErased: boolean;
}

/** The history of a page or upload, in HEAD or in the trash, across renames and merges. */
export async function historyOf(
  wiki: Wiki,
  name: string,
  window: Window,
  { withSizes = false } = {},
): Promise<History> {
  const tables = await wiki.tables();
  const subject = subjectNamed(tables, name);
  let skipTo = window.after === undefined ? undefined : existingCommit(tables, window.after).hash;
  const records: RevisionRecord[] = [];
  for (const record of tables.history.lineage(subject)) {
    if (skipTo === undefined) records.push(record);
    else if (record.hash === skipTo) skipTo = undefined;
    if (records.length > window.limit) break;
  }
  const revisions = await Promise.all(
    records.map(async (record) => ({
      ...revisionOf(record),
      ...(withSizes && (await sizesOf(wiki, tables, record))),
    })),
  );
  return {
    name: fullNameOf(subject),
    isErased: subject.blob === '',
    ...paged(revisions, window.limit, ({ revision }) => revision),
  };
}

async function sizesOf(
  { repository }: Wiki,
  { history }: Tables,
  { blob, sources }: RevisionRecord,
): Promise<Sized> {
  const [[path = '', source = ''] = []] = JSON.parse(sources) as string[][];
  const earlier = history.has({ path, blob: source }) ? source : '';
  const [size, before] = await Promise.all(
    [blob, earlier].map(async (each) => (each === '' ? 0 : repository.contents.sizeOf(each))),
  );
  return { size, growth: size === undefined || before === undefined ? undefined : size - before };
}
