// The folder may hold other things, such as a CNAME or a `.git`. So a manifest in it lists what the
// export wrote, and nothing else is ever replaced or removed. A path goes into the manifest before
// its file is written, so that an export that is cut short leaves nothing that seems foreign.
import { createHash } from 'node:crypto';
import {
  createReadStream,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { foldersOf } from '../git/paths.js';
import { Refusal } from '../Refusal.js';
import { writeDurably } from '../support/durable.js';
import { hasCode, messageOf, unlessMissing } from '../support/failures.js';
import type { Content } from '../wiki/read/download.js';
import type { Sink } from './publish.js';

const manifestName = '.pwp-export.json';
const insidePath = z
  .string()
  .refine((path) => path.split(/[/\\]/).every((part) => /^[^.]/.test(part)));
const manifestSchema = z.array(z.tuple([insidePath, z.string()]));

/** Writes a site into a folder, over an earlier export if there is one. */
export class FolderSink implements Sink {
  readonly #root: string;
  /** Our files, each with the hash of what was written, or `''` while that is under way. */
  readonly #ours: Map<string, string>;
  #isTidied = false;

  constructor(root: string) {
    this.#root = root;
    this.#ours = new Map(readManifest(root));
  }

  get hasEarlierExport(): boolean {
    return this.#ours.size > 0;
  }

  async reserve(paths: readonly string[]): Promise<void> {
    // A folder of the last export may have to make way for a file, and tidying takes it away.
    const leaving = new Set(this.#isTidied ? [] : [...this.#ours.keys()].flatMap(foldersOf));
    for (const path of paths) if (!leaving.has(path)) this.#checkFree(path);
    if (!this.#isTidied) await this.#removeAllBut(new Set(paths));
    for (const path of paths) if (leaving.has(path)) this.#checkFree(path);
    this.#isTidied = true;
    for (const path of paths) this.#ours.set(path, '');
    await this.finish();
  }

  async write(path: string, content: Content): Promise<void> {
    const file = join(this.#root, path);
    mkdirSync(dirname(file), { recursive: true });
    // For ten thousand small files, the trips through the thread pool would cost more than the writing.
    if (Buffer.isBuffer(content)) writeFileSync(file, content);
    else await writeFile(file, content);
    this.#ours.set(
      path,
      await hashOf(Buffer.isBuffer(content) ? [content] : createReadStream(file)),
    );
  }

  /** Records what has been written. */
  async finish(): Promise<void> {
    const rows = [...this.#ours].map((row) => JSON.stringify(row)).sort();
    await writeDurably(join(this.#root, manifestName), `[\n${rows.join(',\n')}\n]\n`);
  }

  #checkFree(path: string): void {
    const obstacle = [...foldersOf(path), path].find((each) => {
      const stats = this.#stat(each);
      if (!stats || (stats.isDirectory() && each !== path)) return false;
      return !stats.isFile() || !this.#isOurs(each, stats);
    });
    if (obstacle === undefined) return;
    throw new Refusal(
      'exists',
      `${join(this.#root, obstacle)} is in the way, and no export wrote it. Move it, or export to another folder.`,
    );
  }

  /** Where the disk ignores case, a page that was renamed by case finds its old file. */
  #isOurs(path: string, { ino }: Stats): boolean {
    const isSame = (other: string): boolean =>
      other.toLowerCase() === path.toLowerCase() && this.#stat(other)?.ino === ino;
    return this.#ours.has(path) || [...this.#ours.keys()].some(isSame);
  }

  /** A file that someone has changed since is no longer only ours, and stays. */
  async #removeAllBut(kept: ReadonlySet<string>): Promise<void> {
    for (const [path, hash] of this.#ours) {
      if (kept.has(path)) continue;
      const file = join(this.#root, path);
      const isPlain =
        foldersOf(path).every((folder) => this.#stat(folder)?.isDirectory()) &&
        this.#stat(path)?.isFile();
      if (isPlain && (hash === '' || hash === (await hashOf(createReadStream(file))))) {
        rmSync(file);
        for (const folder of foldersOf(path).reverse()) removeIfEmpty(join(this.#root, folder));
      }
      this.#ours.delete(path);
    }
  }

  #stat(path: string): Stats | undefined {
    return unlessMissing(() => lstatSync(join(this.#root, path), { throwIfNoEntry: false }));
  }
}

function readManifest(root: string): [string, string][] {
  const file = join(root, manifestName);
  try {
    return manifestSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return [];
    if (hasCode(error, 'ENOTDIR')) throw new Refusal('exists', `${root} is a file, not a folder.`);
    const cause = error instanceof z.ZodError ? 'it is not as an export left it' : messageOf(error);
    throw new Refusal('bad_request', `Cannot read ${file}: ${cause}. Export to an empty folder.`);
  }
}

async function hashOf(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<string> {
  const hash = createHash('sha1');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error;
  }
}
