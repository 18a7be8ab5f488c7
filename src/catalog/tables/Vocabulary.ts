import type { Parameters, Questions } from '../Connection.js';

/** The words that files have held. Some may be in none any more, so ask the search before showing one. */
export class Vocabulary {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** Those that start so, and have a length in a range. */
  startingWith(start: string, shortest: number, longest: number): string[] {
    return this.#list(
      `word >= :start AND word < :start || char(1114111) AND length(word) BETWEEN :shortest AND :longest`,
      { start: start.toWellFormed(), shortest, longest },
    );
  }

  among(words: readonly string[]): string[] {
    return this.#list('word IN (SELECT value FROM json_each(:words))', {
      words: JSON.stringify(words.map((word) => word.toWellFormed())),
    });
  }

  #list(condition: string, parameters: Parameters): string[] {
    const sql = `SELECT group_concat(word, ' ') FROM vocabulary WHERE ${condition}`;
    return this.#db.text(sql, parameters).split(' ').filter(Boolean);
  }
}
