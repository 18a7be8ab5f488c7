import { statSync } from 'node:fs';

import Database from 'libsql/promise';

/** The size that the log is cut back to. Once it is larger, a checkpoint is due. */
export const logBytes = 4_000_000;
/** It is due after this many in any case, so that a small wiki has a small log. */
const updatesPerCheckpoint = 6;

/**
 * Copies the write-ahead log into the catalog's file. Left to itself SQLite does so inside a commit,
 * and every reader would wait for the disk. This connection works on another thread.
 */
export class Checkpointer {
  readonly #database: Database;
  readonly #log: string;
  #updates = 0;

  constructor(file: string) {
    this.#database = new Database(file, {});
    this.#log = `${file}-wal`;
  }

  /** Counts an update, and makes a checkpoint if one is due. The next makes up for one that fails. */
  async afterUpdate(): Promise<void> {
    const isLong = (statSync(this.#log, { throwIfNoEntry: false })?.size ?? 0) > logBytes;
    if (++this.#updates % updatesPerCheckpoint !== 0 && !isLong) return;
    const checkpoint = this.#database.exec('PRAGMA wal_checkpoint(PASSIVE)') as Promise<void>;
    await checkpoint.catch(() => undefined);
  }

  close(): void {
    this.#database.close();
  }
}
