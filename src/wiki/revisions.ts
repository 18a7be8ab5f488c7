import type { FileRecord } from '../catalog/tables/Files.js';
import type { Action, CommitRecord, RevisionRecord, State } from '../catalog/tables/History.js';
import type { Tables } from '../catalog/tables/Tables.js';
import { isFile, type Entry, type Oid } from '../git/types.js';
import { fullNameOf } from '../links/claims.js';
import { pageEndings, withoutEnding } from '../links/endings.js';
import { Refusal } from '../Refusal.js';
import type { Wiki } from './Wiki.js';

/** A commit, as users see it. */
export interface Commit {
  readonly revision: Oid;
  readonly author: string;
  readonly date: Date;
  readonly summary: string;
  readonly minor: boolean;
}

/** What one commit did to one page or upload. */
export interface Revision extends Commit {
  readonly action: Action;
  /** The name that it had then. */
  readonly name: string;
}

/** A file's content in some commit. */
export interface Version extends Entry {
  readonly path: string;
  /** The commit that wrote that content. */
  readonly commit: CommitRecord;
}

/** The user's view of a commit in the catalog. */
export function commitOf({ hash, author, date, summary, minor }: CommitRecord): Commit {
  return { revision: hash, author, date: new Date(date * 1000), summary, minor: minor === 1 };
}

/** The user's view of a revision in the catalog. */
export function revisionOf(record: RevisionRecord): Revision {
  return { ...commitOf(record), action: record.action, name: fullNameOf(record) };
}

/** A time in the catalog's seconds. With no number of days, it is before every commit. */
export function daysAgo(days: number | undefined): number {
  return days === undefined ? 0 : Math.floor(Date.now() / 1000) - days * 24 * 60 * 60;
}

/** The commit in HEAD's history that a hash, or the start of one, names. */
export function findCommit(tables: Tables, hash: string): CommitRecord | undefined {
  if (/^[\da-f]{4,40}$/i.test(hash)) return tables.history.commit(hash.toLowerCase());
  throw new Refusal(
    'bad_revision',
    `"${hash.slice(0, 80)}" is not a revision. A revision is a commit's hash: 4 to 40 hexadecimal digits.`,
  );
}

/** The user's view of that commit. */
export async function commitNamed(wiki: Wiki, hash: string): Promise<Commit | undefined> {
  const commit = findCommit(await wiki.tables(), hash);
  return commit && commitOf(commit);
}

/** Like `findCommit`, but the commit must exist. */
export function existingCommit(tables: Tables, hash: string): CommitRecord {
  const commit = findCommit(tables, hash);
  if (commit) return commit;
  throw new Refusal(
    'not_found',
    `The wiki's history has no single commit that starts with ${hash}.`,
  );
}

/** What a file was in a commit, under whatever name it had then. */
export async function versionAt(
  wiki: Wiki,
  tables: Tables,
  file: State,
  commit: CommitRecord,
): Promise<Version | undefined> {
  const entries = new Map<string, Entry | undefined>();
  const entryOf = async (path: string): Promise<Entry | undefined> => {
    if (!entries.has(path)) {
      entries.set(path, await wiki.repository.folder.entryAt(commit.hash, path));
    }
    return entries.get(path);
  };

  for (const revision of tables.history.lineage(file)) {
    if (revision.position > commit.position) continue;
    const entry = await entryOf(revision.path);
    if (entry?.oid === revision.blob) return { ...entry, path: revision.path, commit: revision };
    if (revision.hash === commit.hash) return undefined;
  }
  // An edit that a merge discarded is in no lineage. A file that had this path, and has moved, may be hidden.
  const entry = await entryOf(file.path);
  const isKnown = isFile(entry) && tables.history.has({ path: file.path, blob: entry.oid });
  return isKnown ? { ...entry, path: file.path, commit } : undefined;
}

/** What a user saw who opened a file's name in some revision, if that was an earlier state of this file. */
export async function versionSeen(
  wiki: Wiki,
  tables: Tables,
  file: FileRecord,
  hash: string,
): Promise<Version | undefined> {
  const commit = findCommit(tables, hash);
  const version = commit && (await versionAt(wiki, tables, file, commit));
  if (!commit || !version || version.path === file.path) return version;
  // The file has come by a rename. If another had its name then, the user saw that one.
  const namesakes =
    file.kind === 'page'
      ? [file.path, ...pageEndings.map((ending) => withoutEnding(file.path) + ending)]
      : [file.path];
  for (const path of namesakes.filter((each) => each !== version.path)) {
    if (await wiki.repository.folder.entryAt(commit.hash, path)) return undefined;
  }
  return version;
}

/** Like `versionAt`, for a hash that a user gave. The file must have existed then. */
export async function existingVersion(
  wiki: Wiki,
  tables: Tables,
  file: State & { readonly name: string },
  hash: string,
): Promise<Version> {
  const version = await versionAt(wiki, tables, file, existingCommit(tables, hash));
  if (version) return version;
  throw new Refusal('not_found', `"${file.name}" did not exist in revision ${hash}.`);
}
