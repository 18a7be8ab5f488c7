// Pushes by path or SSH do not pass the server, so a hook guards its branch from them.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeDurably } from '../../support/durable.js';
import { ifMissing } from '../../support/failures.js';
import type { GitConfig } from '../gitconfig/GitConfig.js';
import { proposalRefs, reviewRefs, talkBranch } from '../refs/TalkRefs.js';

const hookWith = (test: string): string => `#!/bin/sh
# Refuses a push that would drop commits from the wiki's branch.
${test} && git rev-parse -q --verify "$1" >/dev/null || exit 0
git merge-base --is-ancestor "$1" "$3" 2>/dev/null && exit 0
echo "This push would drop commits from the wiki's branch. Pull, then push again." >&2
exit 1
`;

/** Git would move the branch through a symbolic ref, and leave the files as they were. */
const hook = hookWith(`case "$1/" in ${talkBranch}/* | ${proposalRefs}/*)
  echo "Only the wiki moves $1." >&2
  exit 1;;
${reviewRefs}/*)
  echo "A proposal must be pushed to the wiki's HTTP address." >&2
  exit 1
esac
branch=$(git symbolic-ref -q HEAD)
if [ -n "$branch" ] && [ "$(git symbolic-ref -q "$1")" = "$branch" ]; then
  echo "This is another name for the wiki's branch. Push to $branch itself." >&2
  exit 1
fi
[ "$1" = "$branch" ]`);

/** What repositories of format 1 have. */
const firstHook = hookWith('[ "$1" = "$(git symbolic-ref -q HEAD)" ]');

/** For a repository that the wiki creates. */
export function installHistoryHook(gitDir: string): Promise<void> {
  return writeDurably(join(gitDir, 'hooks', 'update'), hook, { mode: 0o755 });
}

/** Replaces an earlier hook of ours, if nobody has edited it. */
export async function renewHistoryHook(gitDir: string): Promise<void> {
  const present = await readFile(join(gitDir, 'hooks', 'update'), 'utf8').catch(ifMissing);
  if (present === firstHook) await installHistoryHook(gitDir);
}

/** Whether git would let such a push update the checked-out branch. */
export function takesPushesByPath(config: GitConfig): boolean {
  return config.get('receive.denycurrentbranch')?.toLowerCase() === 'updateinstead';
}
