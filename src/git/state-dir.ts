import { accessSync, constants } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeFolder, type Adjust } from '../support/durable.js';
import { hasCode } from '../support/failures.js';
import { stateDirOf, unusable } from './locate.js';
import type { Location } from './types.js';

/** Where a wiki keeps what it derives from git. */
export interface StateDir {
  readonly path: string;
  /** Whether it stands in for one in a repository that cannot be written, and must go at the end. */
  readonly isTemporary: boolean;
}

/** Makes that folder. Where it cannot be written, only a wiki that is just to be read can open. */
export async function prepareStateDir(
  location: Location,
  { onlyReads, adjust }: { onlyReads: boolean; adjust: Adjust | undefined },
): Promise<StateDir> {
  const path = stateDirOf(location);
  try {
    await makeFolder(path, adjust);
    accessSync(path, constants.W_OK);
    return { path, isTemporary: false };
  } catch (error) {
    if (!hasCode(error, 'EACCES', 'EPERM', 'EROFS')) throw error;
    if (onlyReads) return { path: await mkdtemp(join(tmpdir(), 'pwp-')), isTemporary: true };
    throw unusable(
      `The wiki may not write in ${path}. Check that folder's owner and permissions, or set access.write to nobody to serve it as it is.`,
    );
  }
}
