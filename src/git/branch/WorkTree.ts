import {
  accessSync,
  constants,
  createReadStream,
  lstatSync,
  readFileSync,
  readlinkSync,
  type Stats,
} from 'node:fs';
import { copyFile, mkdir, readdir, rename, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { inBatches } from '../../support/batches.js';
import { between, digestOf } from '../../support/chunks.js';
import { sync } from '../../support/durable.js';
import { hasCode, ifMissing, unlessMissing } from '../../support/failures.js';
import type { Converter } from '../content/Converter.js';
import { hashFor } from '../objects/NewObject.js';
import { foldersOf, pathBytes, pathFromBytes, readablePath } from '../paths.js';
import { isFile, modes, type Change, type Location, type Oid } from '../types.js';

const smallFile = 1024 * 1024;

/** The files in the working tree. Nothing here follows a symlink. */
export class WorkTree {
  readonly #converter: Converter;
  readonly #root: Buffer;
  readonly #wikiFolder: string;

  constructor({ workTree, folder }: Location, converter: Converter) {
    this.#converter = converter;
    this.#root = Buffer.from(`${workTree}/`);
    this.#wikiFolder = folder;
  }

  /** For each change that would destroy something uncommitted, the path of that something. */
  async obstacles(changes: readonly Change[]): Promise<Map<Change, string>> {
    const leaving = new Map(changes.flatMap((each) => (each.after ? [] : [[each.path, each]])));
    // Where the disk ignores case, a file being renamed by case alone is found under both names.
    const twins = new Map([...leaving].map(([path, each]) => [path.toLowerCase(), each]));
    const found = new Map<Change, string>();
    await inBatches(changes, async (change) => {
      const expected = change.before ?? twins.get(change.path.toLowerCase())?.before;
      const obstacle = await this.#obstacle({ ...change, before: expected }, leaving);
      if (obstacle !== undefined) found.set(change, obstacle);
    });
    return found;
  }

  /** The first folder on the way to these paths in which this process may not make files. */
  unwritableFolder(paths: readonly string[]): string | undefined {
    const nearest = paths.map(
      (path) => foldersOf(path).findLast((folder) => this.#stat(folder)?.isDirectory()) ?? '.',
    );
    return [...new Set(nearest)].find((folder) => {
      try {
        accessSync(this.#locate(folder), constants.W_OK);
        return false;
      } catch {
        return true;
      }
    });
  }

  /** Whether the file at a path holds this blob, as it is or as git's filters would store it. */
  async #holds(path: string, blob: Oid): Promise<boolean> {
    const stats = this.#stat(path);
    if (!stats || !(stats.isFile() || stats.isSymbolicLink())) return false;
    const file = this.#locate(path);
    const hash = hashFor('blob', stats.size);
    if (stats.isSymbolicLink()) hash.update(readlinkSync(file, 'buffer'));
    else if (stats.size <= smallFile) hash.update(readFileSync(file));
    else for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
    if (hash.digest('hex') === blob) return true;
    return stats.isFile() && this.#converter.isFormOf(path, blob);
  }

  /** The bytes at a path, if they are few, and are exactly those of a blob. */
  copyOf(path: string, blob: Oid, size: number): Buffer | undefined {
    try {
      const stats = this.#stat(path);
      if (size > smallFile || stats?.size !== size || !stats.isFile()) return undefined;
      const bytes = readFileSync(this.#locate(path));
      return hashFor('blob', bytes.length).update(bytes).digest('hex') === blob ? bytes : undefined;
    } catch {
      // Whatever is wrong with the copy, git has the original.
      return undefined;
    }
  }

  /** Whether an ordinary file is at a path, and holds these bytes or only the first of them. */
  async holdsStartOf(path: string, whole: AsyncIterable<Buffer>): Promise<boolean> {
    const stats = this.#stat(path);
    if (!stats?.isFile()) return false;
    const own = await digestOf(createReadStream(this.#locate(path)));
    return own === (await digestOf(between(whole, 0, stats.size)));
  }

  /** Makes an empty file somewhere, and gives the mode that git would have given it here. */
  async modeOfNew(draft: string, isProgram: boolean): Promise<number> {
    await writeFile(draft, '', { mode: isProgram ? 0o777 : 0o666 });
    return (await stat(draft)).mode;
  }

  /** Moves a finished file to a path. */
  async put(path: string, draft: string): Promise<void> {
    const blocked = this.#blockedFolder(path);
    if (blocked !== undefined) throw new Error(`${readablePath(blocked)} is not a folder`);
    await mkdir(this.#locate(foldersOf(path).at(-1) ?? ''), { recursive: true });
    await this.#removeIfEmpty(path);
    await rename(draft, this.#locate(path)).catch(async (error: unknown) => {
      if (!hasCode(error, 'EXDEV')) throw error;
      await unlink(this.#locate(path)).catch(ifMissing);
      await copyFile(draft, this.#locate(path), constants.COPYFILE_EXCL);
    });
  }

  /** Removes files, and the folders that this leaves empty. */
  async remove(paths: readonly string[]): Promise<void> {
    await inBatches(paths, async (path) => {
      if (this.#blockedFolder(path) !== undefined) return;
      const stats = this.#stat(path);
      if (stats?.isDirectory()) await this.#removeIfEmpty(path);
      else if (stats) await unlink(this.#locate(path));
    });
    const folders = [...new Set(paths.flatMap(foldersOf))].sort().reverse();
    for (const folder of folders) {
      if (`${folder}/` !== this.#wikiFolder) await this.#removeIfEmpty(folder);
    }
  }

  /** Waits until these changes are on the disk. Git does not, and a power cut would empty the files. */
  async sync(changes: readonly Change[]): Promise<void> {
    const files = changes.filter((change) => isFile(change.after)).map((change) => change.path);
    const folders = new Set(['', ...changes.flatMap((change) => foldersOf(change.path))]);
    await inBatches([...files, ...folders], (path) => sync(this.#locate(path)).catch(ifMissing));
  }

  async #obstacle(change: Change, leaving: Map<string, Change>): Promise<string | undefined> {
    const { path, before, after } = change;
    const blocked = this.#blockedFolder(path);
    if (blocked !== undefined) return leaving.has(blocked) ? undefined : blocked;

    const stats = this.#stat(path);
    if (!stats) return undefined;
    if (!stats.isDirectory()) {
      // Nothing is lost with a file that is committed already, or is about to be.
      for (const entry of [before, after]) {
        if (entry && (await this.#holds(path, entry.oid))) return undefined;
      }
      return path === '.gitkeep' && stats.size === 0 ? undefined : path;
    }
    if (!after || after.mode === modes.submodule) return undefined;
    for await (const inner of this.#filesUnder(path)) if (!leaving.has(inner)) return inner;
    return undefined;
  }

  /** The file or symlink that stands where the path needs a folder. */
  #blockedFolder(path: string): string | undefined {
    for (const folder of foldersOf(path)) {
      const stats = this.#stat(folder);
      if (!stats?.isDirectory()) return stats && folder;
    }
    return undefined;
  }

  async *#filesUnder(folder: string): AsyncGenerator<string> {
    for (const name of await readdir(this.#locate(folder), 'buffer')) {
      const path = `${folder}/${pathFromBytes(name)}`;
      if (this.#stat(path)?.isDirectory()) yield* this.#filesUnder(path);
      else yield path;
    }
  }

  async #removeIfEmpty(folder: string): Promise<void> {
    await rmdir(this.#locate(folder)).catch((error: unknown) => {
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR')) throw error;
    });
  }

  #stat(path: string): Stats | undefined {
    return unlessMissing(() => lstatSync(this.#locate(path), { throwIfNoEntry: false }));
  }

  #locate(path: string): Buffer {
    return Buffer.concat([this.#root, pathBytes(path)]);
  }
}
