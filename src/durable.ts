import { randomBytes } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode } from './failures.js';

/** What can be written: bytes, text, or a stream of bytes. */
export type Content = Uint8Array | string | AsyncIterable<Uint8Array>;

/** Replaces a file so that, whatever happens, it holds either its old content or all of the new. */
export async function writeDurably(path: string, content: Content, mode?: number): Promise<void> {
  const folder = dirname(path);
  // Among git's objects, fsck passes over names of this form and gc clears them away.
  const temporary = join(folder, `tmp_obj_${randomBytes(6).toString('hex')}`);
  try {
    await writeSynced(temporary, content, mode);
    await renameDurably(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Creates a file, and its folder if need be, and waits until the content is on the disk. */
export async function writeSynced(path: string, content: Content, mode?: number): Promise<void> {
  const file = await inFolder(path, () => open(path, 'wx', mode));
  try {
    const isWhole = typeof content === 'string' || content instanceof Uint8Array;
    for await (const chunk of isWhole ? [content] : content) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Renames a file and waits until the new name is on the disk. */
export async function renameDurably(from: string, to: string): Promise<void> {
  await rename(from, to);
  await sync(dirname(to));
}

/** Waits until a file's content, or a folder's list of names, is on the disk. */
export async function sync(path: string | Buffer): Promise<void> {
  try {
    const handle = await open(path, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    // Windows and some network file systems cannot sync a folder, and have no need to.
    if (!hasCode(error, 'EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP')) throw error;
  }
}

/** Makes a file by `create`, first making its folder if that is missing: gc removes empty ones. */
export async function inFolder<T>(path: string, create: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await create();
    } catch (error) {
      if (!hasCode(error, 'ENOENT') || attempt === 5) throw error;
      const made = await mkdir(dirname(path), { recursive: true });
      if (made !== undefined) await sync(dirname(made));
    }
  }
}
