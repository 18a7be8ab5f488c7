import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { init, setConfig } from 'isomorphic-git';
import { renameDurably, writeDurably } from '../support/durable.js';
import { hasCode, ifMissing } from '../support/failures.js';
import { Git } from './Git.js';
import { ifGitFailed } from './GitError.js';
import { findEnclosing, unusable } from './locate.js';
import { durableFs } from './objects/durable-fs.js';
import { installHistoryHook } from './transport/by-path.js';

const oldestGit = { major: 2, minor: 38 };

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
  const gitdir = join(folder, unfinished + String(process.pid));
  await mkdir(gitdir, { recursive: true });
  const fs = durableFs();
  await init({ fs, dir: folder, gitdir, defaultBranch: 'main' });
  const isWindows = process.platform === 'win32';
  // isomorphic-git writes the core settings of a browser's file system.
  const config = {
    'core.ignorecase': existsSync(join(gitdir, 'CONFIG')),
    'core.filemode': !isWindows,
    'core.symlinks': !isWindows,
    'receive.denyCurrentBranch': 'updateInstead',
  };
  for (const [path, value] of Object.entries(config)) {
    await setConfig({ fs, gitdir, path, value });
  }
  await writeDurably(join(gitdir, 'info', 'exclude'), `/.gitkeep\n/${unfinished}*\n`);
  await installHistoryHook(gitdir);
  try {
    await renameDurably(gitdir, join(folder, '.git'));
    return true;
  } catch (error) {
    await rm(gitdir, { recursive: true, force: true });
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
    throw error;
  }
}

/** Refuses a git that lacks commands which the wiki needs. */
export async function requireRecentGit(): Promise<void> {
  const version = await new Git().text(['version']);
  const [major = 0, minor = 0] = version.match(/\d+/g)?.map(Number) ?? [];
  if (major > oldestGit.major || (major === oldestGit.major && minor >= oldestGit.minor)) return;
  throw unusable(
    `The wiki needs git ${oldestGit.major}.${oldestGit.minor} or later, not ${version}.`,
  );
}
