import { join } from 'node:path';
import { promisify } from 'node:util';
import { deflate, deflateSync } from 'node:zlib';
import { Refusal } from '../../Refusal.js';
import { whenAllHaveEnded } from '../../support/batches.js';
import { sync, writeDurably } from '../../support/durable.js';
import { asRefusal, ifMissing, messageOf } from '../../support/failures.js';
import type { Git } from '../Git.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { sharingOf } from '../gitconfig/sharing.js';
import type { Oid, Person } from '../types.js';
import { NewObject, smallObject } from './NewObject.js';
import type { ObjectReader } from './ObjectReader.js';
import { packOf } from './pack.js';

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

/** From this many objects on, one pack is cheaper than a file for each. */
const leastInPack = 16;

const deflateAside = promisify(deflate);

/** Writes objects. Each is on the disk when its call returns. */
export class ObjectWriter {
  committer = theWiki;
  readonly #git: Git;
  readonly #config: ConfigReader;
  readonly #reader: ObjectReader;
  readonly #objects: string;

  constructor(git: Git, config: ConfigReader, reader: ObjectReader, commonDir: string) {
    this.#git = git;
    this.#config = config;
    this.#reader = reader;
    this.#objects = join(commonDir, 'objects');
  }

  /** Whether git's settings ask for signed commits. */
  get signs(): boolean {
    return this.#config.latest.isTrue('commit.gpgsign');
  }

  /**
   * Stores objects, given oldest first, with one wait for the disk. Even those that seem to be there
   * are stored: that copy may be empty after a power cut, or about to be pruned.
   */
  async store(given: readonly NewObject[]): Promise<void> {
    const objects = [...new Map(given.map((object) => [object.oid, object])).values()];
    if (objects.length < leastInPack) {
      await whenAllHaveEnded(objects.map((object) => this.#storeLoose(object)));
    } else {
      const { name, pack, index } = await packOf(objects);
      // A pack counts as there once its index is.
      await this.#storeFile(`pack/${name}.pack`, pack);
      await this.#storeFile(`pack/${name}.idx`, index);
    }
    for (const { oid, content } of objects) this.#reader.keep(oid, content);
  }

  /** Stores one object, and gives its hash. */
  write(type: NewObject['type'], content: Buffer): Promise<Oid> {
    return this.#storeOne(new NewObject(type, content));
  }

  /** Stores a large file as a blob. Git streams it. */
  async writeFile(file: string): Promise<Oid> {
    const args = ['hash-object', '-w', '--no-filters', '--', file];
    return this.settle(await this.#git.text(args, { config: streaming }));
  }

  /** Git syncs an object that it writes, but not the folder that names it. */
  async settle(oid: Oid): Promise<Oid> {
    for (const folder of [oid.slice(0, 2), 'pack', '']) {
      await sync(join(this.#objects, folder)).catch(ifMissing);
    }
    return oid;
  }

  commit(tree: Oid, parents: readonly Oid[], note: CommitNote): Promise<Oid> {
    if (!this.signs) return this.#storeOne(this.unsignedCommit(tree, parents, note));
    return this.#signedCommit(tree, parents, { ...note, author: inSignature(note.author) });
  }

  /** A commit that is only an argument for git, and that no branch will hold. */
  standIn(tree: Oid, parents: readonly Oid[], message = 'Stand-in'): Promise<Oid> {
    return this.#storeOne(this.unsignedCommit(tree, parents, { author: theWiki, message }));
  }

  /** Makes a commit, and does not store it. */
  unsignedCommit(
    tree: Oid,
    parents: readonly Oid[],
    note: CommitNote,
    now = new Date(),
  ): NewObject {
    const [seconds, zone] = [Math.floor(now.getTime() / 1000), now.toTimeString().slice(12, 17)];
    const signed = ({ name, email }: Person, date: number): string =>
      `${name} <${email}> ${date} ${zone}`;
    const lines = [
      `tree ${tree}`,
      ...parents.map((parent) => `parent ${parent}`),
      `author ${signed(inSignature(note.author), note.date ?? seconds)}`,
      `committer ${signed(this.committer, seconds)}`,
    ];
    return new NewObject(
      'commit',
      Buffer.from(`${lines.join('\n')}\n\n${note.message.trimEnd()}\n`),
    );
  }

  async #storeOne(object: NewObject): Promise<Oid> {
    await this.store([object]);
    return object.oid;
  }

  async #storeLoose(object: NewObject): Promise<void> {
    const { oid, loose } = object;
    const compression = object.compressionOf(loose);
    const isQuick = compression.level === 0 || loose.length < smallObject;
    const bytes = await (isQuick ? deflateSync : deflateAside)(loose, compression);
    await this.#storeFile(`${oid.slice(0, 2)}/${oid.slice(2)}`, bytes);
  }

  #storeFile(path: string, content: Buffer): Promise<void> {
    return writeDurably(join(this.#objects, path), content, {
      mode: 0o444,
      adjust: sharingOf(this.#config.latest),
    });
  }

  /** A signature is checked against the committer, so that is the key's owner where git knows one. */
  async #signedCommit(tree: Oid, parents: readonly Oid[], note: CommitNote): Promise<Oid> {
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
