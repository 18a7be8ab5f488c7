import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { constants, deflate, deflateSync } from 'node:zlib';
import { writeCommit, writeObject, type PromiseFsClient } from 'isomorphic-git';
import { Refusal } from '../../Refusal.js';
import { sync, writeDurably } from '../../support/durable.js';
import { asRefusal, ifMissing, messageOf } from '../../support/failures.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { sharingOf } from '../gitconfig/sharing.js';
import type { Git } from '../Git.js';
import type { Oid, Person } from '../types.js';
import { durableFs } from './durable-fs.js';
import { whenAllHaveEnded } from '../../support/batches.js';

/** What a commit says, apart from its content. */
export interface CommitNote {
  readonly author: Person;
  readonly message: string;
  /** The author's date, in seconds since 1970, if that is not now. */
  readonly date?: number;
}

/** The committer of the wiki's commits, and the author of those that nobody asked for. */
export const theWiki: Person = { name: 'pwp-wiki', email: 'wiki@pwp.invalid' };

/** In bytes. A larger file is never held in memory. */
export const largeFile = 4 * 1024 * 1024;

/** The settings under which git streams a large file into a pack. */
export const streaming = { 'core.bigFileThreshold': String(largeFile), 'pack.compression': '1' };

/** A signer that asks for a passphrase would hold up every write. */
const signingPatience = 20_000;

/** Writes loose objects through isomorphic-git. Each is on the disk when its call returns. */
export class ObjectWriter {
  committer = theWiki;
  readonly #target: { readonly fs: PromiseFsClient; readonly gitdir: string };
  readonly #git: Git;
  readonly #config: ConfigReader;

  /** In a writer from `together`: the objects that are on their way to the disk, by their files' names. */
  readonly #pending: Map<string, Promise<void>> | undefined;

  constructor(
    git: Git,
    config: ConfigReader,
    commonDir: string,
    pending?: Map<string, Promise<void>>,
  ) {
    this.#git = git;
    this.#config = config;
    this.#pending = pending;
    const fs = durableFs(async (path, content) => {
      const stored = writeDurably(path, content, { mode: 0o444, adjust: sharingOf(config.latest) });
      if (!pending) return stored;
      pending.set(basename(path), stored);
      stored.catch(() => undefined);
    });
    this.#target = { fs, gitdir: commonDir };
  }

  /** Runs a task with a writer that does not wait for the disk, and then waits once for all that it wrote. */
  together<T>(task: (writer: ObjectWriter) => Promise<T>): Promise<T> {
    const pending = new Map<string, Promise<void>>();
    const writer = new ObjectWriter(this.#git, this.#config, this.#target.gitdir, pending);
    writer.committer = this.committer;
    return task(writer).finally(() => whenAllHaveEnded([...pending.values()]));
  }

  /** Resolves once git can read an object that this writer may have written. */
  async written(oid: Oid): Promise<void> {
    await this.#pending?.get(oid.slice(2));
  }

  /** Whether git's settings ask for signed commits. */
  get signs(): boolean {
    return this.#config.latest.isTrue('commit.gpgsign');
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

  /** Stores a large file as a blob. Git streams it, which the library cannot do. */
  async writeFile(file: string): Promise<Oid> {
    const args = ['hash-object', '-w', '--no-filters', '--', file];
    return this.settle(await this.#git.text(args, { config: streaming }));
  }

  /** Git syncs an object that it writes, but not the folder that names it. */
  async settle(oid: Oid): Promise<Oid> {
    for (const folder of [oid.slice(0, 2), 'pack', '']) {
      await sync(join(this.#target.gitdir, 'objects', folder)).catch(ifMissing);
    }
    return oid;
  }

  commit(tree: Oid, parents: readonly Oid[], note: CommitNote, now = new Date()): Promise<Oid> {
    const author = inSignature(note.author);
    if (this.signs) return this.#signedCommit(tree, parents, { ...note, author });
    return this.#plainCommit(tree, parents, { ...note, author }, now);
  }

  /** A commit that is only an argument for git, and that no branch will hold. */
  standIn(tree: Oid, parents: readonly Oid[], message = 'Stand-in'): Promise<Oid> {
    return this.#plainCommit(tree, parents, { author: theWiki, message }, new Date());
  }

  #plainCommit(tree: Oid, parents: readonly Oid[], note: CommitNote, now: Date): Promise<Oid> {
    const time = {
      timestamp: Math.floor(now.getTime() / 1000),
      timezoneOffset: now.getTimezoneOffset(),
    };
    return writeCommit({
      ...this.#target,
      commit: {
        tree,
        parent: [...parents],
        author: { ...note.author, ...time, timestamp: note.date ?? time.timestamp },
        committer: { ...this.committer, ...time },
        message: note.message,
      },
    });
  }

  /** A signature is checked against the committer, so that is the key's owner where git knows one. */
  async #signedCommit(tree: Oid, parents: readonly Oid[], note: CommitNote): Promise<Oid> {
    await Promise.all(this.#pending?.values() ?? []);
    const { latest } = this.#config;
    const own = (part: keyof Person): string =>
      latest.get(`committer.${part}`) ?? latest.get(`user.${part}`) ?? this.committer[part];
    const env = {
      GIT_AUTHOR_NAME: /[^\s.,:;"'\\]/.test(note.author.name) ? note.author.name : 'unknown',
      GIT_AUTHOR_EMAIL: note.author.email,
      GIT_AUTHOR_DATE: note.date === undefined ? '' : `@${note.date} +0000`,
      GIT_COMMITTER_NAME: own('name'),
      GIT_COMMITTER_EMAIL: own('email'),
      GIT_COMMITTER_DATE: '',
    };
    const args = ['commit-tree', '-S', ...parents.flatMap((parent) => ['-p', parent]), tree];
    const signal = AbortSignal.timeout(signingPatience);
    const config = { 'i18n.commitEncoding': 'UTF-8' };
    try {
      return await this.settle(
        await this.#git.text(args, { env, config, input: note.message, signal }),
      );
    } catch (error) {
      const cause = signal.aborted ? 'the signer did not answer in time' : messageOf(error);
      const message = `Nothing can be saved: commit.gpgsign asks for signed commits, and ${cause}. Check user.signingKey on the server, whose key must need no passphrase.`;
      throw asRefusal(error) ?? new Refusal('unsigned', message);
    }
  }
}

/** Angle brackets and line ends would end a signature early, and make the commit invalid. */
export function inSignature({ name, email }: Person): Person {
  const fit = (text: string): string => text.replace(/[<>\p{Cc}\s]+/gu, ' ').trim() || 'unknown';
  return { name: fit(name), email: fit(email) };
}
