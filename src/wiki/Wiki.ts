import { LRUCache } from 'lru-cache';
import type { User } from '../accounts/account.js';
import type { Tables } from '../catalog/tables/Tables.js';
import type { Settings } from '../config/settings.js';
import { noteCache } from '../debug.js';
import type { Repository } from '../git/Repository.js';
import { Rights } from '../rights/Rights.js';
import { Rules } from '../rights/Rules.js';
import type { Log } from '../support/log.js';
import type { Addresses } from './Addresses.js';
import type { CommitCache, Maker } from './CommitCache.js';
import type { Editors } from './edit/Editors.js';
import { Declined } from './queue/Declined.js';
import type { Turn } from './queue/turn.js';
import type { WriteOptions } from './queue/WriteQueue.js';
import { Store, type StoreOptions } from './Store.js';
import { Write, type Diversion } from './Write.js';

/** Whoever runs a command has the files themselves, and is bound by nothing. */
const unbounded = new Rights(new Rules({ read: 'anyone' }), undefined);

const none = new Rights(new Rules({ read: 'users' }), undefined);

const knownRights = (): LRUCache<string, Rights> => new LRUCache({ max: 5000 });

/**
 * The wiki as one user sees it, which is what every action is given. What they may not read is not in
 * its tables, and a write refuses what they may not change. The actions are in the folders beside this file.
 */
export class Wiki {
  readonly log: Log;
  readonly addresses: Addresses;
  readonly repository: Repository;
  readonly editors: Editors;
  /** For what is the same to all users, such as transfers and chores. */
  readonly store: Store;
  readonly #rightsBy: (rules: Rules) => Rights;
  readonly #diversion: Diversion | undefined;
  #known: { readonly rules: Rules; readonly rights: Rights } | undefined;

  /** Opens the whole of the wiki that the settings name. A missing or empty folder becomes an empty wiki. */
  static async open(settings: Settings, options?: StoreOptions): Promise<Wiki> {
    return new Wiki(await Store.open(settings, options), () => unbounded);
  }

  private constructor(store: Store, rightsBy: (rules: Rules) => Rights, diversion?: Diversion) {
    this.#diversion = diversion;
    this.log = store.log;
    this.addresses = store.addresses;
    this.repository = store.repository;
    this.editors = store.editors;
    this.store = store;
    this.#rightsBy = rightsBy;
  }

  /** The same wiki as a user sees it, or without one, someone who is not logged in. */
  as(user: User | undefined): Wiki {
    return new Wiki(this.store, (rules) => {
      const known = this.store.kept(knownRights);
      const key = user ? JSON.stringify(user) : '';
      const rights = known.get(key) ?? new Rights(rules, user);
      known.set(key, rights);
      return rights;
    });
  }

  /** The same wiki, in which what would be committed goes into a proposal. */
  proposing(diversion: Diversion): Wiki {
    return new Wiki(this.store, (rules) => this.#rightsBy(rules).proposing, diversion);
  }

  /** The same wiki, in which nothing can be read or changed. */
  closed(): Wiki {
    return new Wiki(this.store, () => none);
  }

  get settings(): Settings {
    return this.store.settings;
  }

  /** By the rules of this moment: a slow request must not see a folder that has moved, by its old rules. */
  get rights(): Rights {
    const { rules } = this.store;
    if (this.#known?.rules !== rules) this.#known = { rules, rights: this.#rightsBy(rules) };
    return this.#known.rights;
  }

  /** The catalog, as a reader needs it. */
  async tables(): Promise<Tables> {
    return (await this.store.tablesForReading()).within(this.rights.sight);
  }

  /** Runs a task on tables that stay as they are now. */
  frozen<T>(task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.store.frozen(this.rights.sight, task);
  }

  /** What a cache holds for HEAD, made now if it holds nothing. Users who see the same share it. */
  async cached<T>(kind: () => CommitCache<T>, name: string, make: Maker<T>): Promise<T> {
    const { store, repository } = this;
    const { commit } = await repository.headForReading();
    const key = (): string =>
      `${repository.surroundings.generation} ${this.rights.sight?.mask ?? ''} ${name}`;
    const known = store.kept(kind).get(store.writes.shownAt(commit), key());
    noteCache(known ? 'hit' : 'miss');
    if (known) return known;
    const whole = await store.tablesForReading();
    return store.kept(kind).fill(whole.within(this.rights.sight), key(), make);
  }

  /** Runs a task in the write queue. If a commit from outside overtakes it, the task runs again. */
  write<T>(task: (write: Write) => Promise<T>, options?: WriteOptions): Promise<T> {
    const inTurn = (turn: Turn): Promise<T> => task(new Write(turn, this.rights, this.#diversion));
    return this.store.writes.run(inTurn, this.#diversion ? {} : options).catch((error: unknown) => {
      throw error instanceof Declined && !this.rights.sight ? error.inFull : error;
    });
  }

  /** Finishes the writes under way, and lets go of the repository. */
  close(): Promise<void> {
    return this.store.close();
  }
}
