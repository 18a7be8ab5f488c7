// LFS content travels before the commits that point to it, in both directions.
import { lfsFilesBetween, pointersBetween, type LfsFile } from '../../git/lfs/arrivals.js';
import type { Pointer } from '../../git/lfs/pointer.js';
import { readablePath } from '../../git/paths.js';
import type { Repository } from '../../git/Repository.js';
import type { Oid } from '../../git/types.js';
import { messageOf } from '../../support/failures.js';
import { isReplica, type Link, type Round } from './round.js';

/** Sends the content for commits that are about to be pushed. */
export async function pushLargeFiles(round: Link, from: Oid | undefined, to: Oid): Promise<void> {
  const held = await fetchLargeFiles(round, from, to);
  if (held.length > 0) await round.remote.pushContent(held, round.signal);
}

/** Fetches what some commits lack, and gives what they then have. Only old revisions may stay without. */
export async function fetchLargeFiles(
  { wiki: { repository }, remote, signal }: Link,
  from: Oid | undefined,
  to: Oid,
): Promise<Pointer[]> {
  const { lfs } = repository;
  const pointers = await pointersBetween(repository, from, to);
  const lacking = pointers.filter((pointer) => !lfs.has(pointer));
  if (lacking.length === 0) return pointers;

  const failure = await remote.fetchContent(lacking, signal).then(() => '', messageOf);
  requireContent(repository, await lfsFilesBetween(repository, from, to), failure);
  return pointers.filter((pointer) => lfs.has(pointer));
}

/** Both sides have a commit, but it may have reached one of them by another road, and without its content. */
export async function carryLargeFiles(
  { wiki, remote, memory, signal }: Round,
  commit: Oid,
): Promise<void> {
  const { repository } = wiki;
  const { carried } = memory.facts;
  if (
    carried === commit ||
    !(await wiki.tables()).files.filtered().some(({ filter }) => filter === 'lfs')
  ) {
    return;
  }
  const from =
    carried !== undefined && (await repository.reader.isCommit(carried)) ? carried : undefined;
  const files = await lfsFilesBetween(repository, from, commit);
  const [held, lacking] = [true, false].map((has) =>
    files.filter((file) => repository.lfs.has(file) === has),
  );
  if (held?.length && !isReplica(wiki)) await remote.pushContent(held, signal);
  if (lacking?.length) {
    requireContent(
      repository,
      lacking,
      await remote.fetchContent(lacking, signal).then(() => '', messageOf),
    );
  }
  await memory.note({ carried: commit });
}

function requireContent({ lfs }: Repository, files: readonly LfsFile[], failure: string): void {
  const lost = files.find((file) => !lfs.has(file));
  if (!lost) return;
  throw new Error(
    `"${readablePath(lost.path)}" is kept in Git LFS, and its object ${lost.oid} is not here and cannot be fetched. Run git lfs push --all from a clone that has it, or erase the file. ${failure}`,
  );
}
