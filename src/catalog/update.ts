// The catalog's one way to change: apply the commits between the one it reflects and HEAD.
// A rebuild is the same thing, starting from no commit.
import { inBatches } from '../batches.js';
import { GitError } from '../git/GitError.js';
import { changesBetween, commitsBetween } from '../git/log.js';
import type { Repository } from '../git/Repository.js';
import { isFile, type Change, type Oid } from '../git/types.js';
import type { Connection } from './Connection.js';
import { caseKey, identify, looseKey, normalPath, type Identity } from './names.js';
import { recordCommit } from './record-commit.js';
import { clearTables } from './schema.js';

/** Told, as an update goes on, how many commits or files it has read. */
export type Progress = (what: 'commits' | 'files', count: number) => void;

/** The commit that the catalog reflects. */
export function reflectedCommit(db: Connection): Oid | undefined {
  return db.get<{ head: Oid }>('SELECT head FROM state')?.head;
}

/** Brings the catalog to HEAD, in one transaction. */
export function update(db: Connection, repository: Repository, progress: Progress): Promise<void> {
  return db.transaction(async () => {
    // Both are read inside the transaction, since another process may have just done this work.
    const from = reflectedCommit(db);
    const { commit: to } = await repository.head();
    if (from === to) return;
    const apply = (start: Oid | undefined, end: Oid): Promise<boolean> =>
      applyRange({ db, repository, progress }, start, end);

    if (from === undefined || to === undefined || !(await apply(from, to).catch(ifCommitIsGone))) {
      clearTables(db);
      if (to !== undefined) await apply(undefined, to);
    }
  });
}

interface Work {
  readonly db: Connection;
  readonly repository: Repository;
  readonly progress: Progress;
}

/** Gives `false` if `from` turns out not to be in the history of `to`. */
async function applyRange(work: Work, from: Oid | undefined, to: Oid): Promise<boolean> {
  const { db, repository, progress } = work;
  const difference = changesBetween(repository.git, from, to);
  // It runs beside the log; should the log fail first, that failure is the one to report.
  difference.catch(() => undefined);

  const touched = new Map<string, Identity>();
  let descends = from === undefined;
  let count = 0;
  for await (const commit of commitsBetween(repository.git, from, to)) {
    descends ||= commit.parents.some((parent) => parent === from);
    for (const row of recordCommit(db, commit)) touched.set(row.path, row);
    progress('commits', ++count);
  }
  if (!descends) return false;

  count = 0;
  await inBatches(await difference, async (change) => {
    const identity = identify(change.path);
    if (!identity) return;
    touched.set(change.path, identity);
    await recordFile(work, change, identity);
    progress('files', ++count);
  });
  for (const [path, identity] of touched) {
    recordLastChange(db, path, to);
    recordTrash(db, identity);
  }
  db.run('DELETE FROM state');
  db.run('INSERT INTO state VALUES (?)', [to]);
  return true;
}

async function recordFile(work: Work, { path, after }: Change, identity: Identity): Promise<void> {
  const { db, repository } = work;
  const { kind, name } = identity;
  db.run('DELETE FROM files WHERE path = ?', [path]);
  if (!isFile(after)) return;
  const size = await repository.reader.size(after.oid);
  db.run(`INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, '', 0)`, [
    ...[path, kind, name, caseKey(name), looseKey(name), caseKey(normalPath(path))],
    ...[after.mode, after.oid, size],
  ]);
}

function recordLastChange(db: Connection, path: string, head: Oid): void {
  db.run(
    `UPDATE files SET (revision, date) = (
       SELECT hash, date FROM commits WHERE hash = coalesce(
         (SELECT hash FROM revisions WHERE path = files.path AND blob = files.blob
          ORDER BY position DESC, hash DESC LIMIT 1),
         :head))
     WHERE path = :path`,
    { path, head },
  );
}

/** A name is in the trash if nothing in HEAD has it and its last revision was no move. */
function recordTrash(db: Connection, { kind, name }: Identity): void {
  db.run('DELETE FROM trash WHERE kind = ? AND name = ?', [kind, name]);
  if (kind === 'other') return;
  if (db.get('SELECT 1 FROM files WHERE kind = ? AND name = ?', [kind, name])) return;
  const newest = (condition: string): string =>
    `SELECT * FROM revisions WHERE kind = :kind AND name = :name AND ${condition}
     ORDER BY position DESC, hash DESC, path DESC LIMIT 1`;
  db.run(
    `INSERT INTO trash
     SELECT :kind, :name, :loose, kept.path, kept.blob, kept.hash, last.hash, last.position
     FROM (${newest('true')}) AS last, (${newest("blob != ''")}) AS kept
     WHERE last.action != 'move'`,
    { kind, name, loose: looseKey(name) },
  );
}

/** Rewritten history can leave the catalog at a commit that gc has since removed. */
function ifCommitIsGone(error: unknown): false {
  if (error instanceof GitError && /bad (?:object|revision)|Invalid revision/.test(error.message)) {
    return false;
  }
  throw error;
}
