import type { Git } from '../Git.js';
import type { CommitNote } from '../objects/ObjectWriter.js';
import { pathsIn } from '../paths.js';
import type { Oid } from '../types.js';

/** Whether `commit` has all the history of `part`. A missing commit stands for no history. */
export async function contains(
  git: Git,
  commit: Oid | undefined,
  part: Oid | undefined,
): Promise<boolean> {
  if (part === undefined || part === commit) return true;
  if (commit === undefined) return false;
  return (await git.answer(['merge-base', '--is-ancestor', part, commit])) !== undefined;
}

/** The oldest commit on the main line of `commit` that `other` lacks. */
export async function firstOwnCommit(git: Git, commit: Oid, other: Oid): Promise<Oid> {
  const own = await git.text(['rev-list', '--first-parent', commit, `^${other}`]);
  return own.slice(-commit.length) || commit;
}

/** A commit, with all that it takes to make it anew. */
export interface OwnCommit extends CommitNote {
  readonly hash: Oid;
  readonly parents: readonly Oid[];
}

/** The commits of one history that none of some others has, oldest first and without merges. */
export async function ownCommits(
  git: Git,
  commit: Oid,
  others: readonly Oid[],
): Promise<OwnCommit[]> {
  const format = '--format=%H%x00%P%x00%an%x00%ae%x00%at%x00%B%x00';
  const options = [
    '--reverse',
    '--topo-order',
    '--no-merges',
    '--no-commit-header',
    '--encoding=UTF-8',
  ];
  const listing = await git.text([
    'rev-list',
    ...options,
    format,
    commit,
    '--not',
    ...others,
    '--',
  ]);
  return `${listing}\n`
    .split('\0\n')
    .filter((row) => row.trim() !== '')
    .map((row) => {
      const [hash = '', parents = '', name = '', email = '', date, message = ''] = row.split('\0');
      return {
        hash,
        parents: parents.split(' ').filter(Boolean),
        author: { name, email },
        date: Number(date),
        message,
      };
    });
}

/**
 * Every path that some new commit in a history changes: in a rename both, and in a merge those that differ
 * from all its parents.
 *
 * @param known Revisions whose commits are not new, or options that name some, such as `--branches`.
 * @param limits Options that leave some changes out.
 */
export async function pathsChanged(
  git: Git,
  commit: Oid,
  known: readonly string[],
  limits: readonly string[] = [],
): Promise<string[]> {
  const options = [
    '-z',
    '--format=',
    '--name-only',
    '--no-renames',
    '--root',
    '--diff-merges=combined',
  ];
  const plainly = [
    '--no-relative',
    '--ignore-submodules=none',
    '--no-show-signature',
    '--no-notes',
  ];
  const listing = await git.run([
    'log',
    ...options,
    ...plainly,
    ...limits,
    commit,
    '--not',
    ...known,
    '--',
  ]);
  return [...new Set(pathsIn(listing))].filter(Boolean);
}

/** The commits that `to` has and `from` lacks, oldest first. */
export async function commitsSince(git: Git, from: Oid | undefined, to: Oid): Promise<Oid[]> {
  const range = from === undefined ? to : `${from}..${to}`;
  return (await git.text(['rev-list', '--reverse', '--topo-order', range, '--']))
    .split('\n')
    .filter(Boolean);
}
