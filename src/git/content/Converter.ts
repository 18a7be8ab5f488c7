import { createReadStream, lstatSync, readFileSync } from 'node:fs';
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digestOf } from '../../support/chunks.js';
import { unlessMissing } from '../../support/failures.js';
import { withScratch } from '../../support/scratch.js';
import { IndexFile } from '../branch/IndexFile.js';
import type { Git } from '../Git.js';
import { ifGitFailed } from '../GitError.js';
import { pointerIn } from '../lfs/pointer.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import { streaming, type ObjectWriter } from '../objects/ObjectWriter.js';
import type { Trees } from '../objects/Trees.js';
import { nulTerminated, pathBytes, quotedPath, readablePath } from '../paths.js';
import type { HeadReader } from '../refs/HeadReader.js';
import { isFile, type Location, type Oid } from '../types.js';
import { attributeFilesAbove, type Attributes } from './Attributes.js';

interface Parts {
  readonly location: Location;
  readonly stateDir: string;
  readonly git: Git;
  readonly heads: HeadReader;
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
  readonly trees: Trees;
  readonly attributes: Attributes;
}

/** Bytes, or the name of a file that holds them. */
export type Source = Buffer | string;

/** For a filter that hangs, as one may that asks for a passphrase. */
const patience = 60_000;

const plainIndex = {
  'core.splitIndex': 'false',
  'core.sparseCheckout': 'false',
  'core.untrackedCache': 'false',
};

/** Has git convert files, without touching the working tree or its index. */
export class Converter {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /**
   * Stores the blob that `git add` would make of a file at a path. `git hash-object` would not do,
   * since the result also depends on what the index holds there.
   */
  inward(path: string, source: Source): Promise<Oid> {
    const { attributes, git, stateDir, heads, trees, writer } = this.#parts;
    return withScratch(stateDir, async (scratch) => {
      const [tree, index] = [join(scratch, 'tree'), join(scratch, 'index')];
      await this.#furnish(tree, path, source);
      const options = {
        cwd: tree,
        env: { GIT_WORK_TREE: tree, GIT_INDEX_FILE: index, GIT_INDEX_VERSION: '2' },
        config: { ...plainIndex, ...streaming, 'core.attributesFile': attributes.usersFile },
        signal: AbortSignal.timeout(patience),
      };
      const { commit } = await heads.read();
      const old = commit === undefined ? undefined : await trees.entryAt(commit, path);
      if (isFile(old)) {
        const input = nulTerminated([`${old.mode} ${old.oid}\t${path}`]);
        await git.run(['update-index', '-z', '--index-info'], { ...options, input });
      }
      const input = nulTerminated([path]);
      await git.run(['update-index', '--add', '-z', '--stdin'], { ...options, input });
      const blob = IndexFile.parse(readFileSync(index))?.around(path)[0]?.[1].oid;
      if (blob === undefined) throw new Error(`Git did not stage ${readablePath(path)}.`);
      await writer.settle(blob);
      return blob;
    });
  }

  /** The file that `git checkout` would make of a blob at a path. */
  async *outward(path: string, blob: Oid): AsyncGenerator<Buffer> {
    // Git has the whole file before it gives any of it, and a slow reader is no reason to stop.
    const overdue = new AbortController();
    const timer = setTimeout(() => overdue.abort(), patience);
    const args = ['cat-file', '--filters', `--path=${readablePath(path)}`, blob];
    try {
      for await (const chunk of this.#parts.git.stream(args, { signal: overdue.signal })) {
        clearTimeout(timer);
        yield chunk;
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** Whether the ordinary file at a path is a converted form of this blob. */
  async isFormOf(path: string, blob: Oid): Promise<boolean> {
    const { git, reader, location } = this.#parts;
    const file = pathBytes(`${location.workTree}/${path}`);
    const ownDigest = (): Promise<string> => digestOf(createReadStream(file));
    const pointer = await pointerIn(reader, blob);
    if (pointer) {
      return lstatSync(file).size === pointer.size && (await ownDigest()) === pointer.oid;
    }

    const options = { input: `${quotedPath(path)}\n`, signal: AbortSignal.timeout(patience) };
    const stored = await git.text(['hash-object', '--stdin-paths'], options).catch(ifGitFailed);
    if (stored === blob) return true;
    // A filter that encrypts may never give the same blob twice.
    return (await digestOf(this.outward(path, blob)).catch(ifGitFailed)) === (await ownDigest());
  }

  /** Makes a working tree of one file, and of the attributes files above it. */
  async #furnish(tree: string, path: string, source: Source): Promise<void> {
    const { attributes, reader, location } = this.#parts;
    const within = (each: string): Buffer => pathBytes(`${tree}/${each}`);
    await mkdir(within(dirname(path)), { recursive: true });
    const committed = await attributes.committedOnly(path);
    for (const rules of attributeFilesAbove(path)) {
      const [file, blob] = [pathBytes(`${location.workTree}/${rules}`), committed.get(rules)];
      if (blob !== undefined) await writeFile(within(rules), await reader.read(blob));
      else if (unlessMissing(() => lstatSync(file))?.isFile()) await copyFile(file, within(rules));
    }
    if (typeof source === 'string') await copyFile(source, within(path));
    else await writeFile(within(path), source);
  }
}
