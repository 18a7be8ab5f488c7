import type { Questions } from '../Connection.js';
import type { Kind } from '../identity.js';

/** The make-up of what HEAD holds. */
export class Statistics {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** How many files of a kind have a size, or a date in seconds, below each of some bounds. */
  countsBelow(kind: Kind, column: 'size' | 'date', bounds: readonly number[]): number[] {
    const counts = bounds.map(() => `count(*) FILTER (WHERE ${column} < ?)`).join(', ');
    const sql = `SELECT json_array(${counts}) AS counts FROM files WHERE kind = ?`;
    return JSON.parse(this.#db.one<{ counts: string }>(sql, [...bounds, kind]).counts) as number[];
  }

  /** The commonest endings of uploads, in lower case and without the dot. No ending is `''`. */
  uploadTypes(limit: number): { ending: string; count: number; size: number }[] {
    // Trimming every character but the dot leaves the name up to its last dot.
    return this.#db.all(
      `SELECT iif(tail = case_key OR instr(tail, '/'), '', tail) AS ending, count(*) AS count, total(size) AS size
       FROM (SELECT case_key, size, substr(case_key, length(rtrim(case_key, replace(case_key, '.', ''))) + 1) AS tail
         FROM files WHERE kind = 'upload')
       GROUP BY ending ORDER BY count DESC, ending LIMIT ?`,
      [limit],
    );
  }
}
