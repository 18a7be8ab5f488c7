import { changedFiles } from '../../git/working-files.js';
import type { Wiki } from '../Wiki.js';
import { someOf, type Finding } from './finding.js';

/** Refuses, as a save would, during a merge and the like. */
export async function branch({ repository }: Wiki): Promise<Finding[]> {
  await repository.writableBranch();
  return [];
}

/** Files that arrived in a commit, and that git could not write. */
export function unwrittenFiles({ repository }: Wiki): Finding[] {
  const reasons = repository.unwritten.read();
  const [reason] = reasons.values();
  if (reason === undefined) return [];
  const text = `${someOf([...reasons.keys()])} could not be checked out: ${reason}`;
  const remedy = 'Mend the cause. The next save or start writes what is missing.';
  return [{ kind: 'problem', text, remedy }];
}

/** Work in the folder that stands in the way of saves. */
export async function uncommitted({ repository }: Wiki): Promise<Finding[]> {
  const paths = await changedFiles(repository.git, repository.folder.path);
  if (paths.length === 0) return [];
  const text = `Uncommitted changes to ${someOf(paths)} are not shown, and saves there are refused.`;
  return [{ kind: 'problem', text, remedy: "Commit or discard them in the wiki's folder." }];
}
