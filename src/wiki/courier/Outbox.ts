import { join } from 'node:path';
import { Connection } from '../../catalog/Connection.js';
import type { Attempted, Delivering } from './status.js';

/** How far news has been gathered: commits of the wiki's branch and of the talk branch, or `''`. */
export interface Cursor {
  readonly head: string;
  readonly talk: string;
}

/** The news between two cursors. */
export interface Span {
  readonly from: Cursor;
  readonly to: Cursor;
}

/** Something that waits to be sent. */
export interface Parcel {
  readonly id: number;
  readonly target: string;
  /** JSON. */
  readonly payload: string;
}

const schema = `PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS cursor (head TEXT NOT NULL, talk TEXT NOT NULL);
  CREATE TABLE IF NOT EXISTS claim (oid TEXT NOT NULL);
  CREATE TABLE IF NOT EXISTS parcels (
    id INTEGER PRIMARY KEY AUTOINCREMENT, target TEXT NOT NULL, payload TEXT NOT NULL, tries INTEGER NOT NULL, due INTEGER NOT NULL);
  CREATE INDEX IF NOT EXISTS parcels_by_target ON parcels (target, id);
  CREATE TABLE IF NOT EXISTS attempts (
    id INTEGER PRIMARY KEY, receiver TEXT NOT NULL, at INTEGER NOT NULL, what TEXT NOT NULL, ok INTEGER NOT NULL, result TEXT NOT NULL)`;

const hour = 60 * 60 * 1000;
/** The waits double from a second up to an hour, so this comes to about a day. */
const mostTries = 35;
const attemptsKept = 200;

/** What is still to be sent. It is in a file, so that it outlasts a restart. */
export class Outbox {
  readonly #db: Connection;

  static fileIn(stateDir: string): string {
    return join(stateDir, 'outbox.sqlite');
  }

  static async open(stateDir: string): Promise<Outbox> {
    const db = new Connection(Outbox.fileIn(stateDir));
    await db.script(schema);
    return new Outbox(db);
  }

  private constructor(db: Connection) {
    this.#db = db;
  }

  get cursor(): Cursor | undefined {
    const row = this.#db.get<Cursor>('SELECT head, talk FROM cursor');
    return row && { head: row.head, talk: row.talk };
  }

  /** Among several servers: this one's last claim to some news, until the cursor has moved. */
  get claim(): string | undefined {
    return this.#db.get<{ oid: string }>('SELECT oid FROM claim ORDER BY rowid DESC')?.oid;
  }

  noteClaim(commit: string): void {
    this.#db.run('INSERT INTO claim VALUES (?)', [commit]);
  }

  /** When the next parcel is due, in milliseconds since 1970. */
  get nextDue(): number {
    return (
      this.#db.one<{ due: number | null }>('SELECT min(due) AS due FROM parcels').due ?? Infinity
    );
  }

  /** Makes some changes together, or none. */
  together(changes: () => void): Promise<void> {
    return this.#db.transaction(() => Promise.resolve().then(changes));
  }

  moveTo({ head, talk }: Cursor): void {
    this.#db.run('DELETE FROM claim');
    this.#db.run('DELETE FROM cursor');
    this.#db.run('INSERT INTO cursor VALUES (?, ?)', [head, talk]);
  }

  add(target: string, payload: unknown, delay = 0): void {
    this.#db.run('INSERT INTO parcels VALUES (NULL, ?, ?, 0, ?)', [
      target,
      JSON.stringify(payload),
      Date.now() + delay,
    ]);
  }

  /** The targets for which something is due. */
  dueTargets(): string[] {
    const sql = 'SELECT DISTINCT target FROM parcels WHERE due <= ?';
    return this.#db.all<{ target: string }>(sql, [Date.now()]).map(({ target }) => target);
  }

  /** A target's parcels, oldest first: those that are due, or all. */
  parcelsFor(target: string, which: 'due' | 'all'): Parcel[] {
    const sql =
      'SELECT id, target, payload FROM parcels WHERE target = ? AND due <= ? ORDER BY id LIMIT 1000';
    return this.#db.all(sql, [target, which === 'due' ? Date.now() : Number.MAX_SAFE_INTEGER]);
  }

  remove(parcels: readonly Parcel[]): void {
    this.#db.run('DELETE FROM parcels WHERE id IN (SELECT value FROM json_each(?))', [
      JSON.stringify(parcels.map(({ id }) => id)),
    ]);
  }

  /** Has parcels tried again later, and tells whether any will be. One that only went along with others keeps its count. */
  postpone(parcels: readonly Parcel[]): boolean {
    const ids = JSON.stringify(parcels.map(({ id }) => id));
    const these = 'id IN (SELECT value FROM json_each(:ids))';
    this.#db.run(
      `UPDATE parcels SET tries = tries + 1, due = :now + min(1000 << tries, ${hour}) WHERE ${these} AND due <= :now`,
      { ids, now: Date.now() },
    );
    this.#db.run(`DELETE FROM parcels WHERE tries >= ${mostTries}`);
    return this.#db.get(`SELECT 1 FROM parcels WHERE ${these}`, { ids }) !== undefined;
  }

  note({ receiver, what, isDelivered, result }: Omit<Attempted, 'date'>): void {
    const row = [receiver, Date.now(), what, Number(isDelivered), result.toWellFormed()];
    const id = this.#db.insert('INSERT INTO attempts VALUES (NULL, ?, ?, ?, ?, ?)', row);
    this.#db.run('DELETE FROM attempts WHERE id <= ?', [id - attemptsKept]);
  }

  report(): ReturnType<Delivering['report']> {
    const rows = this.#db.all<Omit<Attempted, 'date'> & { at: number; ok: number }>(
      'SELECT * FROM attempts ORDER BY id DESC',
    );
    return {
      deliveries: rows.map((row) => ({
        ...row,
        date: new Date(row.at),
        isDelivered: row.ok === 1,
      })),
      waiting: this.#db.one<{ count: number }>('SELECT count(*) AS count FROM parcels').count,
    };
  }

  close(): void {
    this.#db.close();
  }
}
