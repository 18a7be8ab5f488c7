// Only the waits for the disk are asynchronous here. Opening, renaming and the like take
// microseconds, while each `await` costs a write a whole turn of an event loop that readers keep busy.
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  fsync,
  mkdirSync,
  open,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFile,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { hasCode } from './failures.js';

/** What can be written: whole, or in pieces. */
type Content = Uint8Array | string | Uint8Array[];

/** Changes the mode of a file or folder that has just been made. */
export type Adjust = (path: string) => void;

/** How a new file is made. `adjust` is also for the folders that are made for it. */
export interface Manner {
  readonly mode?: number | undefined;
  readonly adjust?: Adjust | undefined;
}

const [flush, openLater, writeLater] = [promisify(fsync), promisify(open), promisify(writeFile)];

/** While the disk is syncing one file, making another can take a millisecond. That is then left to other threads. */
let underWay = 0;

/** Replaces a file so that, whatever happens, it holds either its old content or all of the new. */
export async function writeDurably(path: string, content: Content, manner?: Manner): Promise<void> {
  // Among git's objects, fsck passes over names of this form and gc clears them away.
  const temporary = join(dirname(path), `tmp_obj_${randomBytes(6).toString('hex')}`);
  try {
    await writeSynced(temporary, content, manner);
    await renameDurably(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Creates a file, and its folder if need be, and waits until the content is on the disk. */
export async function writeSynced(
  path: string,
  content: Content,
  { mode, adjust }: Manner = {},
): Promise<void> {
  const isAlone = ++underWay === 1;
  try {
    const file = await inFolder(
      path,
      () => (isAlone ? openSync : openLater)(path, 'wx', mode),
      adjust,
    );
    try {
      adjust?.(path);
      for (const piece of [content].flat()) {
        if (isAlone) writeFileSync(file, piece);
        else await writeLater(file, piece);
      }
      await flush(file);
    } finally {
      closeSync(file);
    }
  } finally {
    underWay--;
  }
}

/** Renames a file and waits until the new name is on the disk. */
export async function renameDurably(from: string, to: string): Promise<void> {
  renameSync(from, to);
  await sync(dirname(to));
}

/** Waits until a file's content, or a folder's list of names, is on the disk. */
export async function sync(path: string | Buffer): Promise<void> {
  try {
    const file = openSync(path, 'r');
    await flush(file).finally(() => closeSync(file));
  } catch (error) {
    // Windows and some network file systems cannot sync a folder, and have no need to.
    if (!hasCode(error, 'EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP')) throw error;
  }
}

/** Makes a file by `create`, first making its folder if that is missing: gc removes empty ones. */
export async function inFolder<T>(
  path: string,
  create: () => T | Promise<T>,
  adjust?: Adjust,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await create();
    } catch (error) {
      if (!hasCode(error, 'ENOENT') || attempt === 5) throw error;
      await makeFolder(dirname(path), adjust);
    }
  }
}

/** Makes a folder and those above it, unless they are there. */
export async function makeFolder(folder: string, adjust?: Adjust): Promise<void> {
  // One at a time, since Node's recursive call reports a read-only disk as a missing file.
  if (existsSync(folder)) return;
  if (dirname(folder) !== folder) await makeFolder(dirname(folder), adjust);
  try {
    mkdirSync(folder);
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return;
    throw error;
  }
  adjust?.(folder);
  await sync(dirname(folder));
}

/** Opens a new folder to whoever the one above it is open to. Files keep their modes. */
export const likeItsParent: Adjust = (path) => {
  if (statSync(path).isDirectory()) chmodSync(path, statSync(dirname(path)).mode);
};
