import { identify, normalPath } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { exactSubject, fileAt, resolveFile, subjectOf, type Subject } from '../look-up.js';
import { existingVersion } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { absenceOf, type Absence } from './absence.js';

/** Bytes, if they are few enough to hold in memory, or else a stream of them. */
export type Content = Buffer | AsyncIterable<Buffer>;

/** A committed file's bytes, ready to be sent. */
export interface Download {
  readonly path: string;
  readonly size: number;
  /** Equal for equal content. */
  readonly hash: Oid;
  open(): Promise<Content>;
}

/** Below this, reading from the running `git cat-file` beats starting another to stream from. */
const smallFile = 1024 * 1024;

/** The file at a path, in HEAD or as it was in a revision. */
export async function download(wiki: Wiki, path: string, rev?: string): Promise<Download> {
  const { reader } = wiki.repository;
  const tables = await wiki.tables();
  const file = rev === undefined ? fileAt(tables, path) : fileWithHistory(tables, path);
  if (!file) throw new Refusal('not_found', `The wiki has no file "${path}".`);
  const hash = rev === undefined ? file.blob : (await existingVersion(wiki, tables, file, rev)).oid;
  const size = await reader.size(hash);
  return { path: normalPath(file.path), size, hash, open: () => contentOf(wiki, hash, size) };
}

/** Why HEAD has no upload of a name, if it has none. */
export async function absenceOfUpload(wiki: Wiki, name: string): Promise<Absence | undefined> {
  const tables = await wiki.tables();
  const identity = { kind: 'upload', name } as const;
  return resolveFile(tables, identity) ? undefined : absenceOf(tables, identity);
}

/** A blob's bytes. */
export async function contentOf({ repository }: Wiki, blob: Oid, size: number): Promise<Content> {
  return size <= smallFile ? await repository.reader.read(blob) : repository.reader.stream(blob);
}

function fileWithHistory(tables: Tables, path: string): Subject | undefined {
  const identity = identify(path);
  if (!identity) return undefined;
  if (identity.kind === 'other') return tables.files.at(path) ?? { ...identity, path, blob: '' };
  // Of `A.pwp` and `A.md` side by side, the second goes by its path.
  return exactSubject(tables, { kind: 'page', name: path }) ?? subjectOf(tables, identity);
}
