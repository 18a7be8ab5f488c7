// The catalog's one way to change: apply the commits between the one it reflects and HEAD.
// A rebuild is the same thing, starting from no commit.
import { commitsBetween } from '../../git/history/log.js';
import { ownCommitBetween } from '../../git/history/own-commit.js';
import type { Repository } from '../../git/Repository.js';
import type { Oid } from '../../git/types.js';
import { inSlices } from '../../support/batches.js';
import { messageOf } from '../../support/failures.js';
import type { Connection, Questions } from '../Connection.js';
import { identify } from '../identity.js';
import { clearTables } from '../schema.js';
import { recordCommit } from './record-commit.js';
import { recordFiles } from './record-files.js';
import { recordTrash } from './record-trash.js';

/** Told, as an update goes on, how many commits or files it has read. */
export type Progress = (what: 'commits' | 'files', count: number) => void;

/** The commit that the catalog reflects. */
export function reflectedCommit(db: Questions): Oid | undefined {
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
  const changes = await repository.trees.changes(from, to);
  const own = await ownCommitBetween(repository.reader, { from, to, changes });

  const touched = new Set<string>();
  let descends = from === undefined;
  let count = 0;
  for await (const commit of own ? [own] : commitsBetween(repository.git, from, to)) {
    descends ||= commit.parents.some((parent) => parent === from);
    for (const row of recordCommit(db, commit)) touched.add(row.path);
    progress('commits', ++count);
  }
  if (!descends) return false;

  await recordFiles(db, repository.reader, changes, (files) => progress('files', files));
  for (const { path } of changes) touched.add(path);
  await inSlices(touched, (path) => {
    const identity = identify(path);
    if (!identity) return;
    recordLastChange(db, path, to);
    recordTrash(db, identity);
  });
  db.run('DELETE FROM state');
  db.run('INSERT INTO state VALUES (?)', [to]);
  return true;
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

/** Rewritten history can leave the catalog at a commit that gc has since removed. */
function ifCommitIsGone(error: unknown): false {
  if (/lacks the object|bad (?:object|revision)|Invalid revision/.test(messageOf(error))) {
    return false;
  }
  throw error;
}
