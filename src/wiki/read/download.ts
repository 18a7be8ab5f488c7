import { identify, normalPath } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Committed } from '../../git/content/ContentReader.js';
import { Refusal } from '../../Refusal.js';
import {
  exactSubject,
  fileAt,
  renamedTo,
  resolveFile,
  subjectOf,
  type Subject,
} from '../look-up.js';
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
  readonly hash: string;
  /** At least the bytes from `start` up to `end`. Only a stream has no others. */
  open(start?: number, end?: number): Promise<Content>;
}

/** Below this, reading from the running `git cat-file` beats starting another to stream from. */
const smallFile = 1024 * 1024;

/** The file at a path, in HEAD or as it was in a revision. */
export async function download(wiki: Wiki, path: string, rev?: string): Promise<Download> {
  const tables = await wiki.tables();
  const file = rev === undefined ? fileAt(tables, path) : fileWithHistory(tables, path);
  if (!file) throw new Refusal('not_found', `The wiki has no file "${path}".`);
  const version = rev === undefined ? undefined : await existingVersion(wiki, tables, file, rev);
  const committed = version ? { path: version.path, blob: version.oid } : file;
  return { ...(await downloadOf(wiki, committed)), path: normalPath(file.path) };
}

/** Where a file that is neither a page nor an upload has moved, if it has. */
export async function newPathOf(wiki: Wiki, path: string): Promise<string | undefined> {
  const [tables, identity] = [await wiki.tables(), identify(path)];
  if (identity?.kind !== 'other' || tables.files.at(path)) return undefined;
  return renamedTo(tables, identity)?.name;
}

/** Why HEAD has no upload of a name, if it has none. */
export async function absenceOfUpload(wiki: Wiki, name: string): Promise<Absence | undefined> {
  const tables = await wiki.tables();
  const identity = { kind: 'upload', name } as const;
  return resolveFile(tables, identity) ? undefined : absenceOf(tables, identity);
}

/** Refuses a file whose content this server does not have, or cannot make readable. */
export async function downloadOf(wiki: Wiki, file: Committed): Promise<Download> {
  const { contents } = wiki.repository;
  // An upload must come back in the form in which it can be sent again.
  const content = await (identify(file.path)?.kind === 'upload'
    ? contents.openAsFile(file)
    : contents.open(file));
  const { size, refusal, filter } = content;
  if (refusal) throw refusal;
  return {
    path: normalPath(file.path),
    size,
    // A browser may have kept what the blob itself holds.
    hash: filter === undefined ? file.blob : `${file.blob}-${size}`,
    open: async (start, end) => (size <= smallFile ? content.read() : content.stream(start, end)),
  };
}

function fileWithHistory(tables: Tables, path: string): Subject | undefined {
  const identity = identify(path);
  if (!identity) return undefined;
  if (identity.kind === 'other') return tables.files.at(path) ?? { ...identity, path, blob: '' };
  // Of `A.pwp` and `A.md` side by side, the second goes by its path.
  return exactSubject(tables, { kind: 'page', name: path }) ?? subjectOf(tables, identity);
}
