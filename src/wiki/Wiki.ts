import { Catalog } from '../catalog/Catalog.js';
import type { Tables } from '../catalog/tables/Tables.js';
import { readingBy, type Progress } from '../catalog/update/work.js';
import { controllingFiles } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import { noteCache } from '../debug.js';
import { Repository, type Advance } from '../git/Repository.js';
import { HttpBackend } from '../git/transport/HttpBackend.js';
import type { Oid } from '../git/types.js';
import { Upkeep } from '../git/Upkeep.js';
import { Refusal } from '../Refusal.js';
import { asRefusal } from '../support/failures.js';
import { createLog, type Log } from '../support/log.js';
import { Addresses } from './Addresses.js';
import { CommitCache, type Maker } from './CommitCache.js';
import { Editors } from './edit/Editors.js';
import type { Frame } from './read/frame.js';
import type { View } from './read/view.js';
import type { Report } from './reports/compose.js';
import { Sync } from './sync/Sync.js';
import { Levels } from './tree/Levels.js';
import type { FramedPlace } from './tree/place.js';
import { LostRace, Write } from './Write.js';

/** How a wiki is opened. */
export interface WikiOptions {
  readonly log?: Log;
  /** Follows the first reading of a repository, which can take a while. */
  readonly progress?: Progress | undefined;
  /** Says that nothing will be written, whatever the settings allow. */
  readonly onlyReads?: boolean;
  readonly settingsFile?: string | undefined;
}

interface Caches {
  readonly pages: CommitCache<View>;
  readonly frames: CommitCache<Frame>;
  readonly reports: CommitCache<Report>;
  readonly places: CommitCache<FramedPlace>;
  readonly levels: Levels;
}

/** Only someone who commits in the working tree without a pause can use these up. */
const maxAttempts = 20;

/** An open wiki. What a user does with it is in the files beside this one, a file to an action. */
export class Wiki {
  readonly log: Log;
  readonly settingsFile: string | undefined;
  readonly repository: Repository;
  readonly transfers: HttpBackend;
  readonly addresses: Addresses;
  readonly editors = new Editors();
  readonly #catalog: Catalog;
  /**
   * For each write of ours that has not been answered yet, the commit before it. Nobody has been
   * told of the change, so readers may go on with that one instead of waiting for the catalog.
   */
  readonly #landing = new Map<Oid, Oid | undefined>();
  #settings: Settings;
  #cache: Caches;
  #upkeep: Upkeep | undefined;
  #sync: Sync | undefined;

  /** Opens the wiki that the settings name. A missing or empty folder becomes an empty wiki. */
  static async open(settings: Settings, options: WikiOptions = {}): Promise<Wiki> {
    const { log = createLog('silent'), progress, settingsFile } = options;
    const { onlyReads = settings.access.write === 'nobody' } = options;
    const guarded = controllingFiles(settings, settingsFile);
    const repository = await Repository.open(settings.repo, { log, onlyReads, guarded });
    try {
      const catalog = await Catalog.open(repository, readingBy(settings), progress);
      return new Wiki(settings, { log, settingsFile }, repository, catalog);
    } catch (error) {
      await repository.close();
      throw error;
    }
  }

  private constructor(
    settings: Settings,
    { log, settingsFile }: Pick<Wiki, 'log' | 'settingsFile'>,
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
    this.#cache = emptyCaches(settings);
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
    this.#catalog.readBy(readingBy(this.#settings));
    this.#cache = emptyCaches(this.#settings);
  }

  /** Present while a server keeps the wiki in step with a remote. */
  get sync(): Sync | undefined {
    return this.#sync;
  }

  /** Starts what a server does unasked: repacking, and syncing with the remote. */
  startChores(): void {
    const { url } = this.settings.remote;
    this.#sync = url === undefined ? undefined : new Sync(this, url);
    this.#sync?.start();
    if (this.repository.isReadOnly) return;
    this.#upkeep = new Upkeep(this.repository, this.log);
    this.#upkeep.nudge();
  }

  /** The catalog, as a reader needs it. */
  async tables(): Promise<Tables> {
    return this.#tablesAt((await this.repository.headForReading()).commit);
  }

  /** Runs a task on tables that stay as they are now. */
  frozen<T>(task: (tables: Tables) => Promise<T>): Promise<T> {
    return this.#catalog.frozen(task);
  }

  /** What a cache holds for HEAD, made now if it holds nothing. */
  async cached<T>(cache: CommitCache<T>, name: string, make: Maker<T>): Promise<T> {
    const { commit } = await this.repository.headForReading();
    const key = `${this.repository.surroundings.generation} ${name}`;
    const known = cache.get(this.#shown(commit), key);
    noteCache(known ? 'hit' : 'miss');
    return known ?? cache.fill(await this.#tablesAt(commit), key, make);
  }

  /** Runs a task in the write queue. If a commit from outside overtakes it, the task runs again. */
  async write<T>(task: (write: Write) => Promise<T>): Promise<T> {
    const moves: Oid[] = [];
    try {
      const result = await this.repository.exclusively((move) =>
        this.#attempt(task, (from, to) => {
          moves.push(to);
          this.#landing.set(to, from.commit);
          return move(from, to).finally(() => this.#nudgeChores());
        }),
      );
      // The change is safe in git whatever happens here, and the next read tries again.
      await this.#catalog
        .current()
        .catch((err: unknown) => this.log.error({ err }, 'The catalog is behind.'));
      return result;
    } finally {
      for (const commit of moves) this.#landing.delete(commit);
    }
  }

  /** Finishes the writes under way, and lets go of the repository. */
  async close(): Promise<void> {
    await Promise.all([this.#sync?.stop(), this.#upkeep?.stop()]);
    await this.transfers.drained();
    await this.repository.drained();
    await this.#catalog.close();
    await this.repository.close();
  }

  async #attempt<T>(task: (write: Write) => Promise<T>, advance: Advance): Promise<T> {
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      const head = await this.repository.head();
      const tables = await this.#catalog.asOf([head.commit]);
      if (tables.commit !== head.commit) continue;
      try {
        return await task(new Write({ repository: this.repository, head, tables, advance }));
      } catch (error) {
        if (!(error instanceof LostRace)) throw error;
      }
    }
    throw new Refusal('busy', "Commits keep arriving in the wiki's folder. Try again shortly.");
  }

  /** On a full disk the catalog cannot catch up, and reading goes on. */
  #tablesAt(head: Oid | undefined): Promise<Tables> {
    return this.#catalog.asOf([head, this.#shown(head)]).catch((error: unknown) => {
      if (asRefusal(error)?.code === 'disk_full') return this.#catalog.latest;
      throw error;
    });
  }

  /** The commit that readers see while HEAD stands at this one. */
  #shown(commit: Oid | undefined): Oid | undefined {
    return commit !== undefined && this.#landing.has(commit) ? this.#landing.get(commit) : commit;
  }

  #nudgeChores(): void {
    this.#sync?.nudge();
    this.#upkeep?.nudge();
  }
}

function emptyCaches({ language }: Settings): Caches {
  return {
    pages: new CommitCache((page) =>
      page.kind === 'page' ? page.text.length + page.html.length : 0,
    ),
    // An entry is a function with a name or two.
    reports: new CommitCache(({ entries, problems }) => 200 * (entries.length + problems.length)),
    // The views keep a place's HTML with it.
    places: new CommitCache(() => 6000),
    levels: new Levels(language),
    frames: new CommitCache(
      ({ sidebar = '', pageFooter = '' }) => sidebar.length + pageFooter.length,
    ),
  };
}
