import { buffer } from 'node:stream/consumers';
import type { Git } from '../Git.js';
import { GitError } from '../GitError.js';
import type { Oid } from '../types.js';

/** The tree that two commits merge to, or the paths in which they clash. */
export type MergedTree =
  | { readonly kind: 'clean'; readonly tree: Oid }
  | { readonly kind: 'conflict'; readonly paths: readonly string[] };

/** Merges among git's objects alone, so that a conflict leaves no trace in the working tree. */
export async function mergeCommits(git: Git, ours: Oid, theirs: Oid): Promise<MergedTree> {
  const options = ['--write-tree', '--allow-unrelated-histories', '--name-only', '--no-messages'];
  const { child, done } = git.start(['merge-tree', ...options, '-z', ours, theirs]);
  child.stdin.end();
  const [tree = '', ...paths] = (await buffer(child.stdout)).toString().split('\0');
  try {
    await done;
    return { kind: 'clean', tree };
  } catch (error) {
    if (!(error instanceof GitError && error.status === 1 && tree !== '')) throw error;
    return { kind: 'conflict', paths: paths.filter(Boolean) };
  }
}
