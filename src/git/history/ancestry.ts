import type { Git } from '../Git.js';
import { GitError } from '../GitError.js';
import type { Oid } from '../types.js';

/** Whether `commit` has all the history of `part`. A missing commit stands for no history. */
export async function contains(
  git: Git,
  commit: Oid | undefined,
  part: Oid | undefined,
): Promise<boolean> {
  if (part === undefined || part === commit) return true;
  if (commit === undefined) return false;
  try {
    await git.run(['merge-base', '--is-ancestor', part, commit]);
    return true;
  } catch (error) {
    if (error instanceof GitError && error.status === 1) return false;
    throw error;
  }
}

/** The oldest commit on the main line of `commit` that `other` lacks. */
export async function firstOwnCommit(git: Git, commit: Oid, other: Oid): Promise<Oid> {
  const own = await git.text(['rev-list', '--first-parent', commit, `^${other}`]);
  return own.slice(-commit.length) || commit;
}
