import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, realpath, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { init, setConfig } from 'isomorphic-git';
import { Refusal } from '../Refusal.js';
import { renameDurably, writeDurably } from '../support/durable.js';
import { hasCode, ifMissing } from '../support/failures.js';
import { Git } from './Git.js';
import { GitError } from './GitError.js';
import { durableFs } from './objects/durable-fs.js';
import type { Location } from './types.js';

const oldestGit = { major: 2, minor: 38 };

/** A new repository is made under this name and then renamed, so that it is never half there. */
const unfinished = '.git-unfinished-';

/** Pushes by path or SSH do not pass the server, so this is what guards its branch from them. */
const keepHistoryHook = `#!/bin/sh
# Refuses a push that would drop commits from the wiki's branch.
[ "$1" = "$(git symbolic-ref -q HEAD)" ] && git rev-parse -q --verify "$1" >/dev/null || exit 0
git merge-base --is-ancestor "$1" "$3" 2>/dev/null && exit 0
echo "This push would drop commits from the wiki's branch. Pull, then push again." >&2
exit 1
`;

/** Whether a folder is missing or empty, and so may become a new wiki. */
export async function isVacant(folder: string): Promise<boolean> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (hasCode(error, 'ENOTDIR')) throw unusable(`${folder} is a file, not a folder.`);
    ifMissing(error);
    return [];
  });
  return names.every((name) => name === '.gitkeep' || name.startsWith(unfinished));
}

/** Makes a vacant folder a repository on `main`. Gives `false` if another process was quicker. */
export async function createRepository(folder: string): Promise<boolean> {
  const gitdir = join(folder, unfinished + String(process.pid));
  await mkdir(gitdir, { recursive: true });
  await init({ fs: durableFs, dir: folder, gitdir, defaultBranch: 'main' });
  const isWindows = process.platform === 'win32';
  // isomorphic-git writes the core settings of a browser's file system.
  const config = {
    'core.ignorecase': existsSync(join(gitdir, 'CONFIG')),
    'core.filemode': !isWindows,
    'core.symlinks': !isWindows,
    'receive.denyCurrentBranch': 'updateInstead',
  };
  for (const [path, value] of Object.entries(config)) {
    await setConfig({ fs: durableFs, gitdir, path, value });
  }
  await writeDurably(join(gitdir, 'info', 'exclude'), `/.gitkeep\n/${unfinished}*\n`);
  await writeDurably(join(gitdir, 'hooks', 'update'), keepHistoryHook, 0o755);
  try {
    await renameDurably(gitdir, join(folder, '.git'));
    return true;
  } catch (error) {
    await rm(gitdir, { recursive: true, force: true });
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
    throw error;
  }
}

/** Finds the parts of the repository in a folder, or says why the wiki cannot use it. */
export async function locateRepository(folder: string): Promise<Location> {
  const workTree = await realpath(folder).catch(ifMissing);
  if (workTree === undefined) {
    throw unusable(`There is no folder ${folder}. Name the wiki with --repo.`);
  }
  const dotGit = join(workTree, '.git');
  if (!existsSync(dotGit)) throw await notARepository(folder);

  const git = new Git({ workTree, gitDir: dotGit, commonDir: dotGit });
  const paths = ['--path-format=absolute', '--git-dir', '--git-common-dir'];
  const facts = await git
    .text(['rev-parse', '--show-object-format', ...paths])
    .catch((error: unknown) => {
      throw error instanceof GitError
        ? unusable(`Git cannot open ${folder}: ${error.message}`)
        : error;
    });
  const [hash, gitDir = dotGit, commonDir = dotGit] = facts.split('\n');
  if (hash !== 'sha1') {
    throw unusable(`${folder} is a SHA-256 repository, and the wiki can serve only SHA-1 ones.`);
  }
  if (existsSync(join(commonDir, 'reftable'))) {
    throw unusable(
      `${folder} keeps its refs in a reftable. Convert it with: git refs migrate --ref-format=files`,
    );
  }
  return { workTree, gitDir, commonDir };
}

/** Whether git would let a push by path or SSH update the checked-out branch. */
export async function takesPushesByPath(git: Git): Promise<boolean> {
  const setting = await git.text(['config', '--default=', 'receive.denyCurrentBranch']);
  return setting.toLowerCase() === 'updateinstead';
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

async function notARepository(folder: string): Promise<Refusal> {
  const quoted = `'${folder.replaceAll("'", `'\\''`)}'`;
  const head = await readFile(join(folder, 'HEAD'), 'utf8').catch(() => '');
  return unusable(
    head.startsWith('ref: ')
      ? `${folder} is a bare repository, and the wiki needs a working tree. Serve a clone of it: git clone ${quoted} wiki`
      : `${folder} holds files but is not a git repository. To make it one: cd ${quoted} && git init -b main && git add -A && git commit -m "Add pages"`,
  );
}

function unusable(message: string): Refusal {
  return new Refusal('bad_repository', message);
}
