import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { checkUsersFile, isIn } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import type { Log } from '../support/log.js';
import { Queue } from '../support/Queue.js';
import { WatchedFile } from '../support/WatchedFile.js';
import { enabled, type Account } from './account.js';
import { audit } from './audit.js';
import { Directory } from './Directory.js';
import { decoyHash, hashPassword, matches, weaknessOf } from './password.js';
import { keepingAnAdmin } from './plans.js';
import { Throttle, type Attempt } from './Throttle.js';
import { changeAccounts, readAccounts, type AccountPlan } from './users-file.js';

const maxWaitingChecks = 50;

/** The accounts of a running server, kept current with their file. */
export class Accounts {
  readonly #settings: Settings;
  /** A users file inside the wiki is never read, since a push could supply it. */
  readonly #watched: WatchedFile | undefined;
  readonly #log: Log;
  readonly #throttle = new Throttle();
  /** Scrypt runs one at a time: a flood of logins must leave threads and memory for saves. */
  readonly #checks = new Queue();
  /** Checks that are under way or have succeeded, so that git and scripts pay for scrypt once. */
  readonly #proofs = new LRUCache<string, Promise<boolean>>({ max: 1000 });
  readonly #secret = randomBytes(32);
  #directory = new Directory();

  constructor(settings: Settings, log: Log) {
    const { repo, usersFile } = settings;
    this.#settings = settings;
    this.#log = log;
    if (isIn(repo, usersFile)) return;
    this.#watched = new WatchedFile(usersFile);
    this.#directory = readAccounts(usersFile);
  }

  /** If the file has become unreadable, they are as they last were. */
  get directory(): Directory {
    try {
      if (this.#watched?.hasChanged()) this.#directory = readAccounts(this.#settings.usersFile);
    } catch (error) {
      this.#log.error(`${messageOf(error)} The last good accounts stay in force.`);
    }
    return this.#directory;
  }

  /** Carries out a plan, and logs who asked for it. */
  async change(by: string, plan: AccountPlan): Promise<void> {
    const settings = this.#settings;
    checkUsersFile(settings);
    // Most sign-ons change nothing, and must not depend on a file that can be written.
    if (plan(this.directory).length === 0) return;
    const changes = await changeAccounts(settings.usersFile, keepingAnAdmin(plan));
    this.#watched?.catchUp();
    this.#directory = readAccounts(settings.usersFile);
    for (const { what } of changes) await audit(settings, by, what, this.#log);
  }

  /** The account that a name or an address opens with a password. Anything else is refused. */
  async logIn(typed: Attempt, password: string): Promise<Account> {
    const account = this.directory.find(typed.name);
    // Each spelling of a name must not bring guesses of its own.
    const attempt = { ...typed, name: account?.name ?? caseKey(typed.name) };
    this.#throttle.check(attempt);

    const hash = account?.password ?? decoyHash;
    const key = createHmac('sha256', this.#secret)
      .update(JSON.stringify([attempt.name, hash, password]))
      .digest('hex');
    const proof = this.#proofs.get(key) ?? this.#prove(attempt, password, hash);
    this.#proofs.set(key, proof);
    if ((await proof) && account) return enabled(account);

    this.#proofs.delete(key);
    this.#log.warn({ address: attempt.address, user: account?.name }, 'A login failed.');
    throw new Refusal('unauthorized', 'The name or the password is wrong.');
  }

  /** The hash of a password that someone has chosen in the browser. Refuses a weak one. */
  hashOfNew(password: string, own: Pick<Account, 'name' | 'email'>): Promise<string> {
    const weakness = weaknessOf(password, own);
    if (weakness) throw new Refusal('bad_request', `${weakness} A few unrelated words do well.`);
    return this.#inTurn(() => hashPassword(password));
  }

  #prove(attempt: Attempt, password: string, hash: string): Promise<boolean> {
    // Charged even when refused as busy: otherwise guesses could be tried against `#proofs` for free.
    const refund = this.#throttle.charge(attempt);
    return this.#inTurn(async () => {
      const isRight = await matches(password, hash);
      if (isRight) refund();
      return isRight;
    });
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    if (this.#checks.length < maxWaitingChecks) return this.#checks.run(task);
    throw new Refusal('busy', 'Too many logins are being checked. Try again shortly.');
  }
}
