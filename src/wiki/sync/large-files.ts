// LFS content travels before the commits that point to it, in both directions.
import { lfsFilesBetween, pointersBetween } from '../../git/lfs/arrivals.js';
import type { Pointer } from '../../git/lfs/pointer.js';
import { readablePath } from '../../git/paths.js';
import type { Oid } from '../../git/types.js';
import { messageOf } from '../../support/failures.js';
import type { Round } from './round.js';

/** Sends the content for commits that are about to be pushed. */
export async function pushLargeFiles(round: Round, from: Oid | undefined, to: Oid): Promise<void> {
  const held = await fetchLargeFiles(round, from, to);
  if (held.length > 0) await round.remote.pushContent(held, round.signal);
}

/** Fetches what some commits lack, and gives what they then have. Only old revisions may stay without. */
export async function fetchLargeFiles(
  { wiki: { repository }, remote, signal }: Round,
  from: Oid | undefined,
  to: Oid,
): Promise<Pointer[]> {
  const { lfs } = repository;
  const pointers = await pointersBetween(repository, from, to);
  const lacking = pointers.filter((pointer) => !lfs.has(pointer));
  if (lacking.length === 0) return pointers;

  const failure = await remote.fetchContent(lacking, signal).then(() => '', messageOf);
  const lost = (await lfsFilesBetween(repository, from, to)).find((file) => !lfs.has(file));
  if (!lost) return pointers.filter((pointer) => lfs.has(pointer));
  throw new Error(
    `"${readablePath(lost.path)}" is kept in Git LFS, and its object ${lost.oid} is not here and cannot be fetched. Run git lfs push --all from a clone that has it, or erase the file. ${failure}`,
  );
}
