import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { constants, deflate, deflateSync } from 'node:zlib';
import { writeCommit, writeObject } from 'isomorphic-git';
import { sync } from '../../support/durable.js';
import type { Git } from '../Git.js';
import type { Oid, Person } from '../types.js';
import { durableFs } from './durable-fs.js';

/** What a commit says, apart from its content. */
export interface CommitNote {
  readonly author: Person;
  readonly message: string;
}

/** The committer of every commit that the wiki makes, and the author of those that nobody asked for. */
export const theWiki: Person = { name: 'pwp-wiki', email: 'wiki@pwp.invalid' };

const largeFile = 4 * 1024 * 1024;

/** Writes loose objects through isomorphic-git. Each is on the disk when its call returns. */
export class ObjectWriter {
  readonly #target: { readonly fs: typeof durableFs; readonly gitdir: string };

  readonly #git: Git;

  constructor(git: Git, commonDir: string) {
    this.#git = git;
    this.#target = { fs: durableFs, gitdir: commonDir };
  }

  /** Stores a blob or tree. The library's own zlib takes five times as long on a large tree. */
  async write(type: 'blob' | 'tree', content: Buffer): Promise<Oid> {
    const wrapped = Buffer.concat([Buffer.from(`${type} ${content.length}\0`), content]);
    const oid = createHash('sha1').update(wrapped).digest('hex');
    // A tree is mostly hashes, which do not shrink, and it is soon repacked as a delta.
    const level = type === 'tree' ? constants.Z_NO_COMPRESSION : constants.Z_BEST_SPEED;
    const options = { level, chunkSize: Math.max(wrapped.length + 1024, 16 * 1024) };
    const isQuick = type === 'tree' || content.length < 32 * 1024;
    const object = isQuick
      ? deflateSync(wrapped, options)
      : await promisify(deflate)(wrapped, options);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- only this call takes raw bytes
    return writeObject({ ...this.#target, format: 'deflated', object, oid });
  }

  /** Stores a file on the disk as a blob. A large one is streamed by git, which the library cannot do. */
  async writeFile(file: string): Promise<Oid> {
    if ((await stat(file)).size <= largeFile) return this.write('blob', await readFile(file));
    const config = { 'core.bigFileThreshold': String(largeFile), 'pack.compression': '1' };
    const oid = await this.#git.text(['hash-object', '-w', '--no-filters', '--', file], { config });
    // Git syncs the pack that it streams into, but not the folder that names it.
    await sync(join(this.#target.gitdir, 'objects', 'pack'));
    return oid;
  }

  commit(tree: Oid, parents: readonly Oid[], note: CommitNote): Promise<Oid> {
    const now = new Date();
    const time = {
      timestamp: Math.floor(now.getTime() / 1000),
      timezoneOffset: now.getTimezoneOffset(),
    };
    return writeCommit({
      ...this.#target,
      commit: {
        tree,
        parent: [...parents],
        author: {
          name: inSignature(note.author.name),
          email: inSignature(note.author.email),
          ...time,
        },
        committer: { ...theWiki, ...time },
        message: note.message,
      },
    });
  }
}

/** Angle brackets and line ends would end a signature early, and make the commit invalid. */
function inSignature(text: string): string {
  return text.replace(/[<>\p{Cc}\s]+/gu, ' ').trim() || 'unknown';
}
