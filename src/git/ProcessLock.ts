import Database from 'libsql';
import { Refusal } from '../Refusal.js';
import type { Adjust } from '../support/durable.js';
import { hasCode } from '../support/failures.js';
import { retryFor } from '../support/retry.js';

const patience = 30_000;

/**
 * A lock between processes that the system releases when its holder dies, however it dies. Node has
 * no call for such locks, so this borrows the one that SQLite takes on an empty database.
 */
export class ProcessLock {
  readonly #database: Database.Database;

  constructor(file: string, adjust?: Adjust) {
    this.#database = new Database(file);
    adjust?.(file);
  }

  /** Runs a task with the lock. Within one process, callers must take turns themselves. */
  async hold<T>(task: () => Promise<T>): Promise<T> {
    if (!(await retryFor(patience, () => this.#take()))) {
      throw new Refusal('busy', 'Another pwp process is writing to this wiki. Try again shortly.');
    }
    return this.#run(task);
  }

  /** Runs a task with the lock, unless another process has it. */
  async holdIfFree(task: () => Promise<void>): Promise<void> {
    if (this.#take()) await this.#run(task);
  }

  close(): void {
    this.#database.close();
  }

  async #run<T>(task: () => Promise<T>): Promise<T> {
    try {
      return await task();
    } finally {
      this.#database.exec('ROLLBACK');
    }
  }

  #take(): boolean {
    try {
      this.#database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
      return true;
    } catch (error) {
      if (hasCode(error, 'SQLITE_BUSY')) return false;
      throw error;
    }
  }
}
