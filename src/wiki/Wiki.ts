import type { Tables } from '../catalog/tables/Tables.js';
import type { Settings } from '../config/settings.js';
import type { Repository } from '../git/Repository.js';
import type { Log } from '../support/log.js';
import type { Addresses } from './Addresses.js';
import type { CommitCache, Maker } from './CommitCache.js';
import type { Editors } from './edit/Editors.js';
import { Store, type StoreOptions } from './Store.js';
import type { Write } from './Write.js';

/** What every action is given. The actions are in the folders beside this file, a file to each. */
export class Wiki {
  readonly log: Log;
  readonly addresses: Addresses;
  readonly repository: Repository;
  readonly editors: Editors;
  /** For what is the same to all users, such as transfers and chores. */
  readonly store: Store;

  /** Opens the wiki that the settings name. A missing or empty folder becomes an empty wiki. */
  static async open(settings: Settings, options?: StoreOptions): Promise<Wiki> {
    return new Wiki(await Store.open(settings, options));
  }

  private constructor(store: Store) {
    this.log = store.log;
    this.addresses = store.addresses;
    this.repository = store.repository;
    this.editors = store.editors;
    this.store = store;
  }

  get settings(): Settings {
    return this.store.settings;
  }

  /** The catalog, as a reader needs it. */
  tables(): Promise<Tables> {
    return this.store.tables();
  }

  /** Runs a task on tables that stay as they are now. */
  frozen<T>(task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.store.frozen(task);
  }

  /** What a cache holds for HEAD, made now if it holds nothing. */
  cached<T>(cache: () => CommitCache<T>, name: string, make: Maker<T>): Promise<T> {
    return this.store.cached(this.store.kept(cache), name, make);
  }

  /** Runs a task in the write queue. If a commit from outside overtakes it, the task runs again. */
  write<T>(task: (write: Write) => Promise<T>): Promise<T> {
    return this.store.write(task);
  }

  /** Finishes the writes under way, and lets go of the repository. */
  close(): Promise<void> {
    return this.store.close();
  }
}
