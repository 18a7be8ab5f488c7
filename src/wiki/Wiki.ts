import { Catalog } from '../catalog/Catalog.js';
import type { Tables } from '../catalog/Tables.js';
import type { Progress } from '../catalog/update.js';
import type { Settings } from '../config/settings.js';
import { noteCache } from '../debug.js';
import { asRefusal } from '../failures.js';
import { Repository, type Advance } from '../git/Repository.js';
import { Upkeep } from '../git/Upkeep.js';
import { createLog, type Log } from '../log.js';
import { Refusal } from '../Refusal.js';
import { Addresses } from './Addresses.js';
import { CommitCache, type Perishable } from './CommitCache.js';
import { Editors } from './Editors.js';
import type { Frame } from './frame.js';
import { Sync } from './Sync.js';
import type { Absence, Page } from './view.js';
import { LostRace, Write } from './Write.js';

/** What a wiki reports to while it runs. */
export interface WikiOptions {
  readonly log?: Log;
  /** Follows the first reading of a repository, which can take a while. */
  readonly progress?: Progress | undefined;
}

interface Caches {
  readonly pages: CommitCache<Page | Absence>;
  readonly frames: CommitCache<Frame>;
}

/** Only someone who commits in the working tree without a pause can use these up. */
const maxAttempts = 20;

/** An open wiki. What a user does with it is in the files beside this one, a file to an action. */
export class Wiki {
  readonly log: Log;
  readonly repository: Repository;
  readonly addresses: Addresses;
  readonly editors = new Editors();
  readonly #catalog: Catalog;
  #settings: Settings;
  #cache = emptyCaches();
  #upkeep: Upkeep | undefined;
  #sync: Sync | undefined;

  /** Opens the wiki that the settings name. A missing or empty folder becomes an empty wiki. */
  static async open(settings: Settings, options: WikiOptions = {}): Promise<Wiki> {
    const { log = createLog('silent'), progress } = options;
    const repository = await Repository.open(settings.repo, log);
    try {
      return new Wiki(settings, log, repository, await Catalog.open(repository, progress));
    } catch (error) {
      await repository.close();
      throw error;
    }
  }

  private constructor(settings: Settings, log: Log, repository: Repository, catalog: Catalog) {
    this.#settings = settings;
    this.log = log;
    this.repository = repository;
    this.addresses = new Addresses(settings.basePath);
    this.#catalog = catalog;
  }

  get settings(): Settings {
    return this.#settings;
  }

  get cache(): Caches {
    return this.#cache;
  }

  /** Takes on the settings that can change while the wiki runs. What was rendered before is dropped. */
  reconfigure({ variables, interwiki }: Settings): void {
    this.#settings = { ...this.#settings, variables, interwiki };
    this.#cache = emptyCaches();
  }

  /** Present while a server keeps the wiki in step with a remote. */
  get sync(): Sync | undefined {
    return this.#sync;
  }

  /** Starts what a server does unasked: repacking, and syncing with the remote. */
  startChores(): void {
    const { url } = this.settings.remote;
    this.#sync = url === undefined ? undefined : new Sync(this, url);
    this.#upkeep = new Upkeep(this.repository, this.log);
    this.#upkeep.nudge();
  }

  /** The catalog, caught up with HEAD. On a full disk it cannot be, and reading goes on without. */
  tables(): Promise<Tables> {
    return this.#catalog.current(this.repository.headForReading()).catch((error: unknown) => {
      if (asRefusal(error)?.code === 'disk_full') return this.#catalog.latest;
      throw error;
    });
  }

  /** Runs a task on tables that stay as they are now. */
  frozen<T>(task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.#catalog.frozen(task);
  }

  /** What a cache holds for HEAD, made now if it holds nothing. */
  async cached<T>(
    cache: CommitCache<T>,
    key: string,
    make: () => Promise<Perishable<T>>,
  ): Promise<T> {
    const { commit: head } = await this.repository.headForReading();
    const known = cache.get(head, key);
    noteCache(known ? 'hit' : 'miss');
    if (known) return known;
    const made = await make();
    // If HEAD has moved meanwhile, it may mix two commits.
    if ((await this.tables()).commit === head) cache.set(head, key, made);
    return made.value;
  }

  /** Runs a task in the write queue. If a commit from outside overtakes it, the task runs again. */
  async write<T>(task: (write: Write) => Promise<T>): Promise<T> {
    const result = await this.repository.exclusively(async (move) => {
      const advance: Advance = (from, to) => move(from, to).finally(() => this.#nudgeChores());
      for (let attempt = 0; attempt < maxAttempts; attempt++) {
        const head = await this.repository.head();
        const tables = await this.#catalog.current();
        if (tables.commit !== head.commit) continue;
        try {
          return await task(new Write({ repository: this.repository, head, tables, advance }));
        } catch (error) {
          if (!(error instanceof LostRace)) throw error;
        }
      }
      throw new Refusal('busy', "Commits keep arriving in the wiki's folder. Try again shortly.");
    });
    // The change is safe in git whatever happens here, and the next read tries again.
    await this.#catalog
      .current()
      .catch((err: unknown) => this.log.error({ err }, 'The catalog is behind.'));
    return result;
  }

  /** Finishes the writes under way, and lets go of the repository. */
  async close(): Promise<void> {
    await Promise.all([this.#sync?.stop(), this.#upkeep?.stop()]);
    await this.repository.drained();
    await this.#catalog.close();
    await this.repository.close();
  }

  #nudgeChores(): void {
    this.#sync?.nudge();
    this.#upkeep?.nudge();
  }
}

function emptyCaches(): Caches {
  return {
    pages: new CommitCache(12_000_000, (page) =>
      page.kind === 'page' ? page.text.length + page.html.length : 0,
    ),
    frames: new CommitCache(
      1_000_000,
      ({ sidebar = '', pageFooter = '' }) => sidebar.length + pageFooter.length,
    ),
  };
}
