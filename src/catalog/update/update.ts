// The catalog's one way to change: apply the commits between the one it reflects and HEAD.
// A rebuild is the same thing, starting from no commit.
import { contains } from '../../git/history/ancestry.js';
import type { Oid } from '../../git/types.js';
import { inSlices } from '../../support/batches.js';
import type { Connection } from '../Connection.js';
import { identify } from '../identity.js';
import { clearTables } from '../schema.js';
import { updateTalk } from '../talk/update.js';
import { recordCommit } from './record-commit.js';
import { recordFiles } from './record-files.js';
import { recordTrash } from './record-trash.js';
import { arrived } from './refiltered.js';
import type { Work } from './work.js';

interface State {
  readonly head: Oid;
  readonly basis: string;
  readonly mailmap: string;
}

/** Brings the catalog to HEAD and to the talk branch, in one transaction. */
export function update(work: Work): Promise<void> {
  return work.db.transaction(async () => {
    await updatePages(work);
    await updateTalk(work);
  });
}

async function updatePages(work: Work): Promise<void> {
  const { db, repository } = work;
  // Both are read inside the transaction, since another process may have just done this work.
  const old = db.get<State>('SELECT * FROM state');
  const { commit: head } = await repository.head();
  if (head === undefined) {
    if (old) clearTables(db);
    return;
  }
  const { surroundings } = repository;
  const basis = `${JSON.stringify(work.reading)} ${surroundings.basis()}`;
  const now = { head, basis, mailmap: await surroundings.mailmap() };
  const isSame = old?.head === head && old.basis === basis && old.mailmap === now.mailmap;
  if (isSame && (await arrived(work)).length === 0) return;

  if (old?.basis !== basis || !(await applyRange(work, old.head, now))) {
    clearTables(db);
    await applyRange(work, undefined, now);
  } else if (old.mailmap !== now.mailmap) {
    for await (const [hash, author] of repository.folder.authorsUpTo(head)) {
      db.run('UPDATE commits SET author = ? WHERE hash = ?', [author, hash]);
    }
  }
  db.run('DELETE FROM state');
  db.run('INSERT INTO state VALUES (:head, :basis, :mailmap)', now);
}

/** Gives `false` if `from` turns out not to be in the history of the new head. */
async function applyRange(work: Work, from: Oid | undefined, now: State): Promise<boolean> {
  const { db, repository, progress } = work;
  const { folder, reader, git } = repository;
  const to = now.head;
  const own = now.mailmap === '' ? folder.own.between(from, to) : undefined;
  // Rewritten history can leave the catalog at a commit that gc has since removed.
  if (!own?.length && from !== undefined && !(await reader.isCommit(from))) return false;
  const changes = await folder.changes(from, to);

  const touched = new Set<string>();
  let descends = from === undefined;
  let count = 0;
  for await (const commit of own ?? folder.commitsBetween(from, to)) {
    descends ||= commit.parents.some((parent) => parent === from);
    for (const row of await recordCommit(db, commit)) touched.add(row.path);
    progress('commits', ++count);
  }
  // The log of a sub-folder need not show the commit after `from`.
  if (!descends && !(await contains(git, to, from))) return false;

  const recorded = await recordFiles(work, changes, { from, to });
  for (const path of recorded) touched.add(path);
  await inSlices(touched, (path) => {
    const identity = identify(path);
    if (!identity) return;
    recordLastChange(db, path);
    recordTrash(db, identity);
  });
  return true;
}

function recordLastChange(db: Connection, path: string): void {
  const newest = 'ORDER BY position DESC, hash DESC LIMIT 1';
  db.run(
    `UPDATE files SET (revision, date) = (
       SELECT hash, date FROM commits WHERE hash = coalesce(
         (SELECT hash FROM revisions WHERE path = files.path AND blob = files.blob ${newest}),
         (SELECT hash FROM commits ${newest})))
     WHERE path = ?`,
    [path],
  );
}
