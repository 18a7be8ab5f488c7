import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import type { Log } from '../support/log.js';
import { Queue } from '../support/Queue.js';
import { WatchedFile } from '../support/WatchedFile.js';
import { decoyHash, matches } from './password.js';
import { Throttle, type Attempt } from './Throttle.js';
import { readAccounts, type Account } from './users-file.js';

const maxWaitingChecks = 50;

/** The accounts of a running server, kept current with their file. */
export class Accounts {
  readonly #file: { readonly path: string; readonly watched: WatchedFile } | undefined;
  readonly #log: Log;
  readonly #throttle = new Throttle();
  /** Scrypt runs one at a time: a flood of logins must leave threads and memory for saves. */
  readonly #checks = new Queue();
  /** Checks that are under way or have succeeded, so that git and scripts pay for scrypt once. */
  readonly #proofs = new LRUCache<string, Promise<boolean>>({ max: 1000 });
  readonly #secret = randomBytes(32);
  #accounts: ReadonlyMap<string, Account> = new Map();

  /** Without a path there are no accounts. */
  constructor(path: string | undefined, log: Log) {
    this.#log = log;
    if (path === undefined) return;
    this.#file = { path, watched: new WatchedFile(path) };
    this.#accounts = readAccounts(path);
  }

  /** By name. If the file has become unreadable, they are as they last were. */
  all(): ReadonlyMap<string, Account> {
    try {
      if (this.#file?.watched.hasChanged()) this.#accounts = readAccounts(this.#file.path);
    } catch (error) {
      this.#log.error(`${messageOf(error)} The last good accounts stay in force.`);
    }
    return this.#accounts;
  }

  /** The account that a name and password open. Anything else is refused. */
  async logIn(typed: Attempt, password: string): Promise<Account> {
    const attempt = { ...typed, name: typed.name.normalize('NFC') };
    this.#throttle.check(attempt);
    const account = this.all().get(attempt.name);
    const hash = account?.password ?? decoyHash;
    const key = createHmac('sha256', this.#secret)
      .update(JSON.stringify([attempt.name, hash, password]))
      .digest('hex');

    const proof = this.#proofs.get(key) ?? this.#prove(attempt, password, hash);
    this.#proofs.set(key, proof);
    if ((await proof) && account) return account;
    this.#proofs.delete(key);
    this.#log.warn({ address: attempt.address, user: account?.name }, 'A login failed.');
    throw new Refusal('unauthorized', 'The name or the password is wrong.');
  }

  #prove(attempt: Attempt, password: string, hash: string): Promise<boolean> {
    // Charged even when refused as busy: otherwise guesses could be tried against `#proofs` for free.
    const refund = this.#throttle.charge(attempt);
    if (this.#checks.length >= maxWaitingChecks) {
      throw new Refusal('busy', 'Too many logins are being checked. Try again shortly.');
    }
    return this.#checks.run(async () => {
      const isRight = await matches(password, hash);
      if (isRight) refund();
      return isRight;
    });
  }
}
