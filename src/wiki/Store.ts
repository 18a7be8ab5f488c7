import { Catalog } from '../catalog/Catalog.js';
import { Indexing } from '../catalog/Indexing.js';
import type { Tables } from '../catalog/tables/Tables.js';
import { readingBy, type Progress } from '../catalog/update/work.js';
import { controllingFiles } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import type { SettingsFile } from '../config/SettingsFile.js';
import type { Head } from '../git/refs/HeadReader.js';
import { Repository } from '../git/Repository.js';
import { HttpBackend } from '../git/transport/HttpBackend.js';
import type { Oid } from '../git/types.js';
import type { Upkeep } from '../git/Upkeep.js';
import type { Sight } from '../rights/Rights.js';
import { Rules } from '../rights/Rules.js';
import { asRefusal } from '../support/failures.js';
import { createLog, type Log } from '../support/log.js';
import { Addresses } from './Addresses.js';
import type { Delivering } from './courier/status.js';
import { Editors } from './edit/Editors.js';
import { WriteQueue } from './queue/WriteQueue.js';
import type { Syncing } from './sync/status.js';

/** How a wiki is opened. */
export interface StoreOptions {
  readonly log?: Log;
  /** Follows the first reading of a repository, which can take a while. */
  readonly progress?: Progress | undefined;
  /** Says that nothing will be written, whatever the settings allow. */
  readonly onlyReads?: boolean;
  readonly settingsFile?: string | undefined;
  /** Lets a long first reading go on in the background. */
  readonly isImpatient?: boolean;
}

/** What a server does unasked. */
export interface Chores {
  readonly sync?: Syncing | undefined;
  readonly upkeep?: Upkeep | undefined;
  readonly courier?: Delivering | undefined;
}

const rulesOf = ({ access }: Settings): Rules => new Rules(access);

/** The repository with its catalog, which all users of a wiki share. They read and write it through `Wiki`. */
export class Store {
  readonly log: Log;
  readonly settingsFile: string | undefined;
  readonly repository: Repository;
  readonly transfers: HttpBackend;
  readonly addresses: Addresses;
  readonly editors = new Editors();
  readonly writes: WriteQueue;
  readonly indexing: Indexing;
  chores: Chores = {};
  /** In a server: the file in which admins change settings. */
  editable: SettingsFile | undefined;
  readonly #catalog: Catalog;
  #settings: Settings;
  #kept = new Map<unknown, unknown>();
  #lastRead: { readonly head: Promise<Head>; readonly tables: Promise<Tables> } | undefined;

  static async open(settings: Settings, options: StoreOptions = {}): Promise<Store> {
    const { log = createLog('silent'), progress, settingsFile } = options;
    const { onlyReads = settings.access.write === 'nobody' } = options;
    const guarded = controllingFiles(settings, settingsFile);
    const repository = await Repository.open(settings.repo, { log, onlyReads, guarded });
    let store: Store | undefined;
    try {
      const catalog = await Catalog.open(repository, readingBy(settings));
      store = new Store(settings, { log, settingsFile }, repository, catalog);
      const { commit } = await repository.head();
      const goesOn = options.isImpatient && (await store.indexing.backlogAt(commit));
      if (!goesOn) await catalog.current(progress);
      return store;
    } catch (error) {
      await (store ?? repository).close();
      throw error;
    }
  }

  private constructor(
    settings: Settings,
    { log, settingsFile }: Pick<Store, 'log' | 'settingsFile'>,
    repository: Repository,
    catalog: Catalog,
  ) {
    this.#settings = settings;
    this.log = log;
    this.settingsFile = settingsFile;
    this.repository = repository;
    this.transfers = new HttpBackend(repository);
    this.addresses = new Addresses(settings.basePath);
    this.#catalog = catalog;
    this.indexing = new Indexing(repository, catalog, log);
    const changed = (): void => this.#allChores.forEach((chore) => chore.nudge());
    this.writes = new WriteQueue({
      repository,
      catalog,
      log,
      gate: () => this.chores.sync?.through,
      changed,
    });
  }

  get settings(): Settings {
    return this.#settings;
  }

  get rules(): Rules {
    return this.kept(rulesOf);
  }

  /** What a function has made, such as a cache. It is made when first asked for, and anew for new settings. */
  kept<T>(make: (settings: Settings) => T): T {
    if (!this.#kept.has(make)) this.#kept.set(make, make(this.#settings));
    return this.#kept.get(make) as T;
  }

  /** Takes on the settings that can change while the wiki runs. What was rendered before is dropped. */
  reconfigure({ title, defaultFormat, access, variables, interwiki }: Settings): void {
    this.#settings = { ...this.#settings, title, defaultFormat, access, variables, interwiki };
    this.#catalog.readBy(readingBy(this.#settings));
    this.#kept = new Map();
    this.#lastRead = undefined;
  }

  /** The tables for a reader. Those who share a look at HEAD share these. On a full disk they may be behind. */
  tablesForReading(): Promise<Tables> {
    const head = this.repository.headForReading();
    if (this.#lastRead?.head !== head) {
      this.#lastRead = { head, tables: head.then(({ commit }) => this.#tablesAt(commit)) };
    }
    return this.#lastRead.tables;
  }

  frozen<T>(sight: Sight | undefined, task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.#catalog.frozen(sight, task);
  }

  async close(): Promise<void> {
    await this.transfers.drained();
    await this.writes.drained();
    await Promise.all(this.#allChores.map((chore) => chore.stop()));
    await this.repository.drained();
    await this.#catalog.close();
    await this.repository.close();
  }

  #tablesAt(commit: Oid | undefined): Promise<Tables> {
    return this.#catalog.asOf([commit, this.writes.shownAt(commit)]).catch((error: unknown) => {
      if (asRefusal(error)?.code === 'disk_full') return this.#catalog.latest;
      throw error;
    });
  }

  get #allChores(): Pick<Upkeep, 'nudge' | 'stop'>[] {
    const { sync, upkeep, courier } = this.chores;
    return [sync, upkeep, courier].filter((chore) => chore !== undefined);
  }
}
