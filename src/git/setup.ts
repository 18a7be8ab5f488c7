import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { renameDurably, sync, writeDurably } from '../support/durable.js';
import { hasCode, ifMissing } from '../support/failures.js';
import { Git } from './Git.js';
import { ifGitFailed } from './GitError.js';
import { findEnclosing, unusable } from './locate.js';
import { installHistoryHook } from './transport/by-path.js';

const oldestGit = { major: 2, minor: 38 };
let version: string | undefined;

/** A new repository is made under this name and then renamed, so that it is never half there. */
const unfinished = '.git-unfinished-';

/** Whether a folder is missing or empty, and not one that a repository above it tracks, and so may become a new wiki. */
export async function isVacant(folder: string): Promise<boolean> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (hasCode(error, 'ENOTDIR')) throw unusable(`${folder} is a file, not a folder.`);
    ifMissing(error);
    return [];
  });
  const isEmpty = names.every((name) => name === '.gitkeep' || name.startsWith(unfinished));
  return isEmpty && !(await findEnclosing(folder).catch(ifGitFailed));
}

/** Makes a vacant folder a repository on `main`. Gives `false` if another process was quicker. */
export async function createRepository(folder: string): Promise<boolean> {
  const draft = resolve(folder, unfinished + String(process.pid));
  const gitDir = join(draft, '.git');
  const env = { GIT_DEFAULT_REF_FORMAT: 'files' };
  try {
    await mkdir(draft, { recursive: true });
    await new Git().run(
      ['init', '-q', '--template=', '--object-format=sha1', '-b', 'main', draft],
      { env },
    );
    await new Git().run([
      'config',
      '-f',
      join(gitDir, 'config'),
      'receive.denyCurrentBranch',
      'updateInstead',
    ]);
    await writeDurably(join(gitDir, 'info', 'exclude'), `/.gitkeep\n/${unfinished}*\n`);
    await installHistoryHook(gitDir);
    // Git syncs none of these.
    await Promise.all(
      ['HEAD', 'config', 'refs', 'objects', ''].map((name) => sync(join(gitDir, name))),
    );
    await renameDurably(gitDir, join(folder, '.git'));
    return true;
  } catch (error) {
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
    throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** Refuses a git that lacks commands which the wiki needs. */
export async function requireRecentGit(): Promise<void> {
  version ??= await new Git().text(['version']);
  const [major = 0, minor = 0] = version.match(/\d+/g)?.map(Number) ?? [];
  if (major > oldestGit.major || (major === oldestGit.major && minor >= oldestGit.minor)) return;
  throw unusable(
    `The wiki needs git ${oldestGit.major}.${oldestGit.minor} or later, not ${version}.`,
  );
}
