import type { Repository } from '../git/Repository.js';
import type { Oid } from '../git/types.js';
import { hasCode } from '../support/failures.js';
import type { Log } from '../support/log.js';
import { Backlog } from './Backlog.js';
import type { Catalog } from './Catalog.js';
import type { Tables } from './tables/Tables.js';

/** Notices when the catalog is far behind HEAD, and has it catch up in the background. */
export class Indexing {
  readonly #repository: Repository;
  readonly #catalog: Catalog;
  readonly #log: Log;
  #last: { readonly head: Oid; readonly backlog: Promise<Backlog | undefined> } | undefined;
  #updates = 0;

  constructor(repository: Repository, catalog: Catalog, log: Log) {
    this.#repository = repository;
    this.#catalog = catalog;
    this.#log = log;
  }

  /** Whether asking the catalog is known to mean a long wait. */
  get isUnderWay(): boolean {
    return this.#updates > 0;
  }

  /** The tables as they stand, whatever they lack. */
  get tables(): Tables {
    return this.#catalog.latest;
  }

  /** What the catalog lacks of a commit, if that is much. */
  backlogAt(head: Oid | undefined): Promise<Backlog | undefined> | undefined {
    if (head === undefined || head === this.#catalog.reflected) return undefined;
    // Whatever is wrong, such as a damaged catalog, the usual update will meet and mend.
    if (this.#last?.head !== head) {
      this.#last = { head, backlog: this.#begin(head).catch(() => undefined) };
    }
    return this.#last.backlog;
  }

  async #begin(head: Oid): Promise<Backlog | undefined> {
    const backlog = await Backlog.between(this.#repository, this.tables.commit, head);
    if (backlog) void this.#catchUp(head);
    return backlog;
  }

  async #catchUp(head: Oid): Promise<void> {
    this.#updates++;
    this.#log.info('Reading many files. Pages are served meanwhile; lists and search follow.');
    try {
      await this.#catalog.current();
      this.#log.info('All files have been read.');
    } catch (err) {
      if (!hasCode(err, 'busy')) this.#log.warn({ err }, 'The catalog is behind.');
    }
    this.#updates--;
    if (this.#last?.head === head) this.#last = undefined;
  }
}
