import { Catalog } from '../catalog/Catalog.js';
import type { Tables } from '../catalog/tables/Tables.js';
import { readingBy, type Progress } from '../catalog/update/work.js';
import { controllingFiles } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import type { SettingsFile } from '../config/SettingsFile.js';
import type { RefMove } from '../git/refs/TalkRefs.js';
import { Repository, type Advance } from '../git/Repository.js';
import { HttpBackend } from '../git/transport/HttpBackend.js';
import type { Oid } from '../git/types.js';
import type { Upkeep } from '../git/Upkeep.js';
import { Refusal } from '../Refusal.js';
import type { Sight } from '../rights/Rights.js';
import { Rules } from '../rights/Rules.js';
import { asRefusal } from '../support/failures.js';
import { createLog, type Log } from '../support/log.js';
import { Addresses } from './Addresses.js';
import type { Delivering } from './courier/status.js';
import { Editors } from './edit/Editors.js';
import type { Syncing } from './sync/status.js';
import { LostRace, type Turn } from './Write.js';

/** How a wiki is opened. */
export interface StoreOptions {
  readonly log?: Log;
  /** Follows the first reading of a repository, which can take a while. */
  readonly progress?: Progress | undefined;
  /** Says that nothing will be written, whatever the settings allow. */
  readonly onlyReads?: boolean;
  readonly settingsFile?: string | undefined;
}

/** What a server does unasked. */
export interface Chores {
  readonly sync?: Syncing | undefined;
  readonly upkeep?: Upkeep | undefined;
  readonly courier?: Delivering | undefined;
}

/** Only someone who commits in the working tree without a pause can use these up. */
const maxAttempts = 20;

const rulesOf = ({ access }: Settings): Rules => new Rules(access);

/** The repository with its catalog, which all users of a wiki share. They read and write it through `Wiki`. */
export class Store {
  readonly log: Log;
  readonly settingsFile: string | undefined;
  readonly repository: Repository;
  readonly transfers: HttpBackend;
  readonly addresses: Addresses;
  readonly editors = new Editors();
  chores: Chores = {};
  /** In a server: the file in which admins change settings. */
  editable: SettingsFile | undefined;
  readonly #catalog: Catalog;
  /**
   * For each write of ours that has not been answered yet, the commit before it. Nobody has been
   * told of the change, so readers may go on with that one instead of waiting for the catalog.
   */
  readonly #landing = new Map<Oid, Oid | undefined>();
  #settings: Settings;
  #kept = new Map<unknown, unknown>();

  static async open(settings: Settings, options: StoreOptions = {}): Promise<Store> {
    const { log = createLog('silent'), progress, settingsFile } = options;
    const { onlyReads = settings.access.write === 'nobody' } = options;
    const guarded = controllingFiles(settings, settingsFile);
    const repository = await Repository.open(settings.repo, { log, onlyReads, guarded });
    try {
      const catalog = await Catalog.open(repository, readingBy(settings), progress);
      return new Store(settings, { log, settingsFile }, repository, catalog);
    } catch (error) {
      await repository.close();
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
  }

  /** The tables for a reader, while HEAD is at a commit. On a full disk they may be behind. */
  tablesAt(head: Oid | undefined): Promise<Tables> {
    return this.#catalog.asOf([head, this.shownAt(head)]).catch((error: unknown) => {
      if (asRefusal(error)?.code === 'disk_full') return this.#catalog.latest;
      throw error;
    });
  }

  /** The commit that readers see while HEAD stands at this one. */
  shownAt(commit: Oid | undefined): Oid | undefined {
    return commit !== undefined && this.#landing.has(commit) ? this.#landing.get(commit) : commit;
  }

  frozen<T>(sight: Sight | undefined, task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.#catalog.frozen(sight, task);
  }

  async write<T>(task: (turn: Turn) => Promise<T>): Promise<T> {
    const moves: Oid[] = [];
    try {
      const result = await this.repository.exclusively((move) =>
        this.#attempt(task, (from, to) => {
          moves.push(to);
          this.#landing.set(to, from.commit);
          return move(from, to);
        }),
      );
      // The change is safe in git whatever happens here, and the next read tries again.
      await this.#catalog
        .current()
        .catch((err: unknown) => this.log.error({ err }, 'The catalog is behind.'));
      return result;
    } finally {
      for (const commit of moves) this.#landing.delete(commit);
      if (moves.length > 0) this.#nudgeChores();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#allChores.map((chore) => chore.stop()));
    await this.transfers.drained();
    await this.repository.drained();
    await this.#catalog.close();
    await this.repository.close();
  }

  async #attempt<T>(task: (turn: Turn) => Promise<T>, advance: Advance): Promise<T> {
    const moveRefs = (moves: readonly RefMove[]): Promise<void> =>
      this.repository.talk.move(moves).finally(() => this.#nudgeChores());
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      const head = await this.repository.head();
      const tables = await this.#catalog.asOf([head.commit]);
      if (tables.commit !== head.commit) continue;
      try {
        return await task({ repository: this.repository, head, tables, advance, moveRefs });
      } catch (error) {
        if (!(error instanceof LostRace)) throw error;
      }
    }
    throw new Refusal('busy', "Commits keep arriving in the wiki's folder. Try again shortly.");
  }

  #nudgeChores(): void {
    for (const chore of this.#allChores) chore.nudge();
  }

  get #allChores(): Pick<Upkeep, 'nudge' | 'stop'>[] {
    const { sync, upkeep, courier } = this.chores;
    return [sync, upkeep, courier].filter((chore) => chore !== undefined);
  }
}
