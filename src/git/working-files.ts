import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unlessMissing } from '../support/failures.js';
import { ifIndexIsDamaged } from './branch/Index.js';
import { Git } from './Git.js';
import { pathBytes, pathsIn } from './paths.js';
import { locateRepository } from './locate.js';

/** An ordinary file in a working tree. */
export interface WorkingFile {
  readonly path: string;
  readonly size: number;
  read(): Buffer;
}

/** The files that `git add -A` would commit. Nothing is written, so any clone will do. */
export async function workingFiles(folder: string): Promise<WorkingFile[]> {
  const location = await locateRepository(folder);
  const root = join(location.workTree, location.folder);
  const listing = await new Git(location).run(
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    { cwd: root },
  );
  return [...new Set(pathsIn(listing))].sort().flatMap((path) => {
    const file = pathBytes(`${root}/${path}`);
    const stats = unlessMissing(() => lstatSync(file));
    return stats?.isFile() ? { path, size: stats.size, read: () => readFileSync(file) } : [];
  });
}

/** The tracked files in a folder that differ from HEAD. Those in LFS are too large to compare. */
export async function changedFiles(git: Git, folder: string): Promise<string[]> {
  const args = [
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=no',
    '--no-renames',
    '--ignore-submodules',
  ];
  const rows = await listed(git, args, [`:(literal)${folder}`, ':(exclude,attr:filter=lfs)']);
  return rows.map((row) => row.slice('XY '.length + folder.length));
}

/** The files in a folder that have the attribute `text`, and yet are committed with CRLF. */
export async function textFilesWithCrlf(git: Git, folder: string): Promise<string[]> {
  const rows = await listed(git, ['ls-files', '--eol', '-z'], [`:(literal,attr:text)${folder}`]);
  const faulty = rows.filter((row) => /^i\/(?:crlf|mixed)/.test(row));
  return faulty.map((row) => row.slice(row.indexOf('\t') + 1 + folder.length));
}

async function listed(git: Git, args: string[], pathspecs: string[]): Promise<string[]> {
  const env = { GIT_LITERAL_PATHSPECS: '0', GIT_OPTIONAL_LOCKS: '0' };
  return pathsIn(
    await git.run([...args, '--', ...pathspecs], { env }).catch(async (error: unknown) => {
      await git.run(['ls-files', '--unmerged']).catch(ifIndexIsDamaged);
      throw error;
    }),
  );
}
