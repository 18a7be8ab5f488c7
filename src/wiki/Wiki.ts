import { Catalog } from '../catalog/Catalog.js';
import type { Tables } from '../catalog/Tables.js';
import type { Progress } from '../catalog/update.js';
import type { Settings } from '../config/settings.js';
import { Repository } from '../git/Repository.js';
import { createLog, type Log } from '../log.js';
import { Refusal } from '../Refusal.js';
import { Addresses } from './Addresses.js';
import { PageCache } from './PageCache.js';
import { LostRace, Write } from './Write.js';

/** What a wiki reports to while it runs. */
export interface WikiOptions {
  readonly log?: Log;
  /** Follows the first reading of a repository, which can take a while. */
  readonly progress?: Progress;
}

/** Only someone who commits in the working tree without a pause can use these up. */
const maxAttempts = 20;

/** An open wiki. What a user does with it is in the files beside this one, a file to an action. */
export class Wiki {
  readonly settings: Settings;
  readonly log: Log;
  readonly repository: Repository;
  readonly addresses: Addresses;
  readonly cache = new PageCache();
  readonly #catalog: Catalog;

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
    this.settings = settings;
    this.log = log;
    this.repository = repository;
    this.addresses = new Addresses(settings.basePath);
    this.#catalog = catalog;
  }

  /** The catalog, caught up with HEAD. */
  tables(): Promise<Tables> {
    return this.#catalog.current();
  }

  /** Runs a task in the write queue. If a commit from outside overtakes it, the task runs again. */
  async write<T>(task: (write: Write) => Promise<T>): Promise<T> {
    const result = await this.repository.exclusively(async (advance) => {
      for (let attempt = 0; attempt < maxAttempts; attempt++) {
        const head = await this.repository.head();
        const tables = await this.tables();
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
    await this.tables().catch((err: unknown) => this.log.error({ err }, 'The catalog is behind.'));
    return result;
  }

  /** Finishes the writes under way, and lets go of the repository. */
  async close(): Promise<void> {
    await this.repository.drained();
    await this.#catalog.close();
    await this.repository.close();
  }
}
