import { lstatSync, readFileSync } from 'node:fs';
import { unlessMissing } from '../support/failures.js';
import { Git } from './Git.js';
import { pathBytes, pathsIn } from './paths.js';
import { locateRepository } from './setup.js';

/** An ordinary file in a working tree. */
export interface WorkingFile {
  readonly path: string;
  readonly size: number;
  read(): Buffer;
}

/** The files that `git add -A` would commit. Nothing is written, so any clone will do. */
export async function workingFiles(folder: string): Promise<WorkingFile[]> {
  const location = await locateRepository(folder);
  const listing = await new Git(location).run([
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  return [...new Set(pathsIn(listing))].sort().flatMap((path) => {
    const file = pathBytes(`${location.workTree}/${path}`);
    const stats = unlessMissing(() => lstatSync(file));
    return stats?.isFile() ? { path, size: stats.size, read: () => readFileSync(file) } : [];
  });
}
