import { buffer } from 'node:stream/consumers';
import type { Git } from '../Git.js';
import { GitError } from '../GitError.js';
import { pathsIn } from '../paths.js';
import type { Entry, Oid } from '../types.js';

/** A path that git could not merge, with what each side has there. */
export interface Unmerged {
  readonly path: string;
  base?: Entry;
  ours?: Entry;
  theirs?: Entry;
}

/** The tree that two commits merge to. It is right for all but the unmerged paths. */
export interface MergedTree {
  readonly tree: Oid;
  readonly unmerged: readonly Unmerged[];
}

const stages = ['base', 'ours', 'theirs'] as const;

/** A new page would otherwise clash with the renaming of the last old page in its folder. */
const config = { 'merge.directoryRenames': 'false', 'merge.renames': 'true' };

/** Merges among git's objects alone, so that a conflict leaves no trace in the working tree. */
export async function mergeCommits(git: Git, ours: Oid, theirs: Oid): Promise<MergedTree> {
  const options = ['--write-tree', '--allow-unrelated-histories', '--no-messages', '-z'];
  const { child, done } = git.start(['merge-tree', ...options, ours, theirs], { config });
  child.stdin.end();
  const [tree = '', ...rows] = pathsIn(await buffer(child.stdout));
  const unmerged = new Map<string, Unmerged>();
  for (const row of rows) {
    const [, mode = '', oid = '', stage, path] = /^(\d+) (\w+) ([123])\t(.+)$/s.exec(row) ?? [];
    const side = stages[Number(stage) - 1];
    if (path && side) unmerged.set(path, { ...unmerged.get(path), path, [side]: { mode, oid } });
  }
  await done.catch((error: unknown) => {
    if (!(error instanceof GitError && error.status === 1 && unmerged.size > 0)) throw error;
  });
  return { tree, unmerged: [...unmerged.values()] };
}
