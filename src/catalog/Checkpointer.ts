import Database from 'libsql/promise';

/** In a large wiki, that many saves write about as much as SQLite itself lets its log hold. */
const updatesPerCheckpoint = 6;

/**
 * Copies the write-ahead log into the catalog's file. Left to itself SQLite does so inside a commit,
 * and every reader would wait for the disk. This connection works on another thread.
 */
export class Checkpointer {
  readonly #database: Database;
  #updates = 0;

  constructor(file: string) {
    this.#database = new Database(file, {});
  }

  /** Counts an update, and makes a checkpoint if one is due. The next makes up for one that fails. */
  async afterUpdate(): Promise<void> {
    if (++this.#updates % updatesPerCheckpoint !== 0) return;
    const checkpoint = this.#database.exec('PRAGMA wal_checkpoint(PASSIVE)') as Promise<void>;
    await checkpoint.catch(() => undefined);
  }

  close(): void {
    this.#database.close();
  }
}
