import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../Refusal.js';
import type { Head } from '../refs/HeadReader.js';
import { talkBranch } from '../refs/TalkRefs.js';
import type { Location } from '../types.js';

/** The files by which git shows that it is in the middle of something. */
const operations = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

/** The branch that HEAD names. Refuses if there is none, or if someone is at work on it. */
export function writableBranch({ gitDir }: Location, { branch }: Head): string {
  const refuse = (state: string, remedy: string): Refusal =>
    new Refusal('busy', `The wiki cannot be changed while ${state} in its folder. ${remedy}`);
  for (const [file, operation] of Object.entries(operations)) {
    if (!existsSync(join(gitDir, file))) continue;
    throw refuse(`a ${operation} is under way`, `Finish it, or run git ${operation} --abort.`);
  }
  if (branch === undefined) throw refuse('HEAD is detached', 'Run git switch BRANCH there.');
  if (branch === talkBranch) {
    throw refuse('the branch for comments is checked out', 'Run git switch BRANCH there.');
  }
  return branch;
}
