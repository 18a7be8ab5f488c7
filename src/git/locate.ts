import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Refusal } from '../Refusal.js';
import { realPath, wayDown } from '../support/real-path.js';
import { Git } from './Git.js';
import { GitError } from './GitError.js';
import { pathsIn } from './paths.js';
import type { Location } from './types.js';

/** Finds the repository of a wiki's folder, or says why the wiki cannot use it. */
export async function locateRepository(folder: string): Promise<Location> {
  const location = await findRepository(folder).catch((error: unknown) => {
    if (!(error instanceof GitError)) throw error;
    throw unusable(`Git cannot open ${folder}: ${error.message}`);
  });
  if (location) return location;
  if (!existsSync(folder)) {
    throw unusable(`There is no folder ${folder}. Name the wiki with --repo.`);
  }
  throw await notARepository(folder);
}

/** The repository that a folder is, or else the one above it that has it for a wiki. */
export function findRepository(folder: string): Promise<Location | undefined> {
  return existsSync(join(folder, '.git')) ? partsOf(realPath(folder)) : findEnclosing(folder);
}

/** The repository above a folder, if that tracks files in it, or did when it was last served. */
export async function findEnclosing(folder: string): Promise<Location | undefined> {
  const real = realPath(folder);
  const top = topAbove(real);
  if (top === undefined) return undefined;
  // Asked so, git objects to a repository that another user may have planted there.
  await new Git().text(['rev-parse', '--git-dir'], { cwd: top });
  const dotGit = join(top, '.git');
  const within = `${wayDown(top, real) ?? ''}/`;
  const git = new Git({ workTree: top, gitDir: dotGit, commonDir: dotGit, folder: '' });
  const tracked = pathsIn(await git.run(['ls-files', '-z', '--', within]));
  const counts = (path: string): boolean => path.startsWith(within) && !path.endsWith('/.gitkeep');
  const gitDir = await git.text(['rev-parse', '--absolute-git-dir']);
  const isWiki = tracked.some(counts) || existsSync(stateDirOf({ gitDir, folder: within }));
  return isWiki ? { ...(await partsOf(top)), folder: within } : undefined;
}

/** A wiki's own folder inside `.git`. One repository can hold several wikis. */
export function stateDirOf({ gitDir, folder }: Pick<Location, 'gitDir' | 'folder'>): string {
  const own = folder === '' ? [] : ['folders', hash('sha1', folder).slice(0, 16)];
  return join(gitDir, 'pwp', ...own);
}

/** Says why a folder cannot be a wiki. */
export function unusable(message: string): Refusal {
  return new Refusal('bad_repository', message);
}

function topAbove(folder: string): string | undefined {
  const parent = dirname(folder);
  if (parent === folder) return undefined;
  return existsSync(join(parent, '.git')) ? parent : topAbove(parent);
}

async function partsOf(workTree: string): Promise<Location> {
  const dotGit = join(workTree, '.git');
  const git = new Git({ workTree, gitDir: dotGit, commonDir: dotGit, folder: '' });
  const paths = ['--path-format=absolute', '--git-dir', '--git-common-dir'];
  const facts = await git.text(['rev-parse', '--show-object-format', ...paths]);
  const [format, gitDir = dotGit, commonDir = dotGit] = facts.split('\n');
  if (format !== 'sha1') {
    throw unusable(`${workTree} is a SHA-256 repository, and the wiki can serve only SHA-1 ones.`);
  }
  if (existsSync(join(commonDir, 'reftable'))) {
    throw unusable(
      `${workTree} keeps its refs in a reftable. Convert it with: git refs migrate --ref-format=files`,
    );
  }
  return { workTree, gitDir, commonDir, folder: '' };
}

async function notARepository(folder: string): Promise<Refusal> {
  const quoted = `'${folder.replaceAll("'", `'\\''`)}'`;
  const head = await readFile(join(folder, 'HEAD'), 'utf8').catch(() => '');
  if (head.startsWith('ref: ')) {
    return unusable(
      `${folder} is a bare repository, and the wiki needs a working tree. Serve a clone of it: git clone ${quoted} wiki`,
    );
  }
  const commit = 'git add -A . && git commit -m "Add pages"';
  const top = topAbove(realPath(folder));
  const own = `cd ${quoted} && git init -b main && ${commit}`;
  return unusable(
    top === undefined
      ? `${folder} holds files but is not a git repository. To make it one: ${own}`
      : `${folder} is not a git repository, and the one in ${top} tracks none of its files. To serve it as a part of that one: cd ${quoted} && ${commit} . (To give it one of its own, run git init -b main there first.)`,
  );
}
