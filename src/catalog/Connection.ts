import { isUtf8 } from 'node:buffer';
import Database from 'libsql';
import { pause } from '../support/batches.js';
import { hasCode } from '../support/failures.js';
import { retryFor } from '../support/retry.js';

/** Values for a statement's `?` marks, or for its `:named` ones. */
export type Parameters = readonly Value[] | Readonly<Record<string, Value>>;
type Value = string | number | null;

/** The part of a connection that only reads. */
export interface Questions extends Pick<Connection, 'get' | 'one' | 'all' | 'text' | 'together'> {
  /** Whether it shows only a part of the wiki. */
  readonly isNarrowed?: boolean | undefined;
}

/** Long enough for another process to rebuild a very large catalog. */
const patience = 600_000;

/** Of SQLite's primary result codes. */
const codes = { error: 1, corrupt: 11, notADatabase: 26 };

/** One connection to SQLite, which prepares each statement once. */
export class Connection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  readonly #schema: readonly string[];
  #isDamaged = false;

  /** @param schema The statements that make the tables which the file must have. */
  constructor(file: string, schema: readonly string[] = []) {
    this.#schema = schema;
    // Readers of a write-ahead log wait only while another process recovers it, which is brief.
    this.#database = new Database(file, { timeout: 50 });
  }

  /** Whether the file has been found to be corrupt. */
  get isDamaged(): boolean {
    return this.#isDamaged;
  }

  hasSchema(): boolean {
    const sql = 'SELECT CAST(group_concat(sql) AS BLOB) AS schema FROM sqlite_schema';
    try {
      const { schema } = this.#database.prepare(sql).get([]) as { schema: Buffer | null };
      return this.#schema.every((statement) => schema?.includes(statement));
    } catch (error) {
      return hasCode(error, 'SQLITE_BUSY');
    }
  }

  /** The first row. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- names the row's type
  get<Row>(sql: string, parameters: Parameters = []): Row | undefined {
    return this.#use('get', sql, parameters) as Row | undefined;
  }

  /** The row of a query that always has one, such as a count. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- names the row's type
  one<Row>(sql: string, parameters: Parameters = []): Row {
    return this.#use('get', sql, parameters) as Row;
  }

  all<Row>(sql: string, parameters: Parameters = []): Row[] {
    return this.#use('all', sql, parameters) as Row[];
  }

  /** The one value of a query, if that is text which may be damaged: see soundness.ts. */
  text(sql: string, parameters: Parameters = []): string {
    const row = this.one<{ bytes: Buffer | null }>(
      `SELECT CAST((${sql}) AS BLOB) AS bytes`,
      parameters,
    );
    this.#isDamaged ||= row.bytes !== null && !isUtf8(row.bytes);
    return row.bytes?.toString() ?? '';
  }

  run(sql: string, parameters: Parameters = []): void {
    this.#use('run', sql, parameters);
  }

  /** Inserts a row, and gives its id. */
  insert(sql: string, parameters: Parameters): number {
    return Number((this.#use('run', sql, parameters) as Database.RunResult).lastInsertRowid);
  }

  /** Runs statements that take no parameters, waiting while another process is in their way. */
  async script(sql: string): Promise<void> {
    const attempt = (): boolean => {
      try {
        this.#database.exec(sql);
        return true;
      } catch (error) {
        if (hasCode(error, 'SQLITE_BUSY', 'SQLITE_BUSY_RECOVERY')) return false;
        throw this.#noting(error);
      }
    };
    if (!(await retryFor(patience, attempt))) throw new Error('The catalog stays locked.');
  }

  /** Runs a task as one transaction. Other connections see none of it until it has ended. */
  async transaction(task: () => Promise<void>): Promise<void> {
    await this.script('BEGIN IMMEDIATE');
    try {
      const start = performance.now();
      await task();
      // Much work makes for a long commit, so readers get a turn between the two.
      if (performance.now() - start > 100) await pause();
      await this.script('COMMIT');
    } finally {
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
    }
  }

  /** Runs queries under one lock. Taking it costs more than most of them do. */
  together<T>(queries: () => T): T {
    this.run('SAVEPOINT together');
    try {
      return queries();
    } finally {
      if (this.#database.inTransaction) this.run('RELEASE together');
    }
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  // libsql does not reset a statement after `all` or after a failure, and its next `get` would then
  // answer for the old parameters. So each use has its own statement, and a failed one is dropped.
  #use(method: 'get' | 'all' | 'run', sql: string, parameters: Parameters): unknown {
    const key = method + sql;
    try {
      const statement = this.#statements.get(key) ?? this.#database.prepare(sql);
      this.#statements.set(key, statement);
      return statement[method](parameters);
    } catch (error) {
      this.#statements.delete(key);
      throw this.#noting(error);
    }
  }

  #noting(error: unknown): unknown {
    const code = ((Object(error) as { rawCode?: number }).rawCode ?? 0) & 0xff;
    this.#isDamaged ||= code === codes.corrupt || code === codes.notADatabase;
    // A missing table has no code of its own.
    if (code === codes.error) this.#isDamaged ||= !this.hasSchema();
    return error;
  }
}
