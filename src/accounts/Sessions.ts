import { readFileSync, rmSync, statSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { inSlices } from '../support/batches.js';
import { likeItsParent, writeDurably } from '../support/durable.js';
import { ifMissing, unlessMissing } from '../support/failures.js';
import { WatchedFile } from '../support/WatchedFile.js';
import { isEnabled, type Account } from './account.js';
import type { Directory } from './Directory.js';
import { newSecret, secretDigest } from './secrets.js';

/** How a login was made. */
export type Way = 'password' | 'signOn';

const day = 24 * 60 * 60 * 1000;

/** How long a login lasts. A provider is asked daily, since only then do we learn who has left a group. */
export const sessionMilliseconds: Record<Way, number> = { password: 30 * day, signOn: day };

interface Session {
  readonly name: string;
  readonly credential: string;
  readonly until: number;
}

/**
 * Logins, one small file each, so that they outlast a restart and hold for every server on the
 * repository. A file's name is a hash of its token, so reading the folder lets nobody in.
 */
export class Sessions {
  readonly #folder: string;
  readonly #watched: WatchedFile;
  /** By token, for as long as no file comes or goes. */
  readonly #known = new LRUCache<string, Session>({ max: 10_000, ttl: 10_000 });
  readonly #credentials = new WeakMap<Account, string>();

  constructor(folder: string) {
    this.#folder = join(folder, 'sessions');
    this.#watched = new WatchedFile(this.#folder);
  }

  /** Gives the token. */
  async start(account: Account, way: Way): Promise<string> {
    await this.#removeExpired();
    const token = newSecret();
    const lines = [
      account.name,
      this.#credentialOf(account),
      Date.now() + sessionMilliseconds[way],
    ];
    await writeDurably(this.#fileOf(token), lines.join('\n'), {
      mode: 0o600,
      adjust: likeItsParent,
    });
    return token;
  }

  /** Whose session this is, unless it has run out, or their password has changed since it began. */
  accountOf(token: string, directory: Directory): Account | undefined {
    if (this.#watched.hasChanged()) this.#known.clear();
    const session = this.#known.get(token) ?? this.#remember(token);
    const account = session && directory.named(session.name);
    // Otherwise it would come back to life with the account.
    if (account && !isEnabled(account)) rmSync(this.#fileOf(token), { force: true });
    if (!account || !isEnabled(account) || Date.now() >= session.until) return undefined;
    return this.#credentialOf(account) === session.credential ? account : undefined;
  }

  async end(token: string): Promise<void> {
    await rm(this.#fileOf(token), { force: true });
    this.#known.clear();
  }

  /** Ends all the logins of a user, but for the one with a token. */
  async endAllOf(name: string, except = ''): Promise<void> {
    await inSlices(await this.#files(), (file) => {
      if (file !== this.#fileOf(except) && read(file)?.name === name) rmSync(file, { force: true });
    });
    this.#known.clear();
  }

  #remember(token: string): Session | undefined {
    const session = read(this.#fileOf(token));
    this.#known.set(token, session);
    return session;
  }

  #credentialOf(account: Account): string {
    const { password, signOn } = account;
    const credential =
      this.#credentials.get(account) ??
      secretDigest(password ?? `${signOn?.issuer ?? ''} ${signOn?.subject ?? ''}`);
    this.#credentials.set(account, credential);
    return credential;
  }

  #fileOf(token: string): string {
    return join(this.#folder, secretDigest(token));
  }

  async #files(): Promise<string[]> {
    const names = (await readdir(this.#folder).catch(ifMissing)) ?? [];
    return names.map((name) => join(this.#folder, name));
  }

  async #removeExpired(): Promise<void> {
    await inSlices(await this.#files(), (file) => {
      const written = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - written > sessionMilliseconds.password) rmSync(file, { force: true });
    });
  }
}

function read(file: string): Session | undefined {
  const [name, credential = '', until] =
    unlessMissing(() => readFileSync(file, 'utf8'))?.split('\n') ?? [];
  return name === undefined ? undefined : { name, credential, until: Number(until) || 0 };
}
