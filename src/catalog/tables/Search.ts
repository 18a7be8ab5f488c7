import { claimKey } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import { looseKey } from '../../links/keys.js';
import { tagKey } from '../../markup/index.js';
import type { Term } from '../../text/words.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { fileColumns, shownNameIn, type FileRecord } from './Files.js';

/** What to look for. */
export interface Query {
  readonly typed: string;
  readonly terms: readonly Term[];
  /** A match must have them all. */
  readonly tags: readonly string[];
  readonly namesOnly?: boolean | undefined;
  readonly kind?: 'page' | 'upload' | undefined;
}

/** A snippet comes from this many characters at the start of a text. */
const snippetSource = 100_000;
const shortestGuess = 3;

/** Full-text search over pages and uploads. */
export class Search {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The matches, best first. */
  find(query: Query, window: Window): Paged<FileRecord> {
    const sql = `SELECT ${fileColumns} FROM json_each(?) AS found
      CROSS JOIN files ON files.id = found.value ORDER BY found.key`;
    return pagedByOffset(window, ({ limit, offset }) =>
      this.#db.all<FileRecord>(sql, [
        JSON.stringify(this.#best(query, offset + limit).slice(offset)),
      ]),
    );
  }

  /** The full names of the matches, in no order. That costs far less when there are thousands. */
  names(query: Query, limit: number): string[] {
    const isEverything = query.typed.trim() === '' && query.tags.length === 0;
    const ids = isEverything
      ? `SELECT id FROM files WHERE kind IN (${kindsIn(query)}) LIMIT ?`
      : 'SELECT value FROM json_each(?)';
    const sql = `SELECT json_group_array(iif(kind = 'upload', '${uploadFolder}', '') || ${shownNameIn('found')}) AS names
      FROM files AS found WHERE id IN (${ids})`;
    const given = isEverything ? limit : JSON.stringify(this.#best(query, limit, { ranks: false }));
    return JSON.parse(this.#db.one<{ names: string }>(sql, [given]).names) as string[];
  }

  /** The start of the words that a reader sees in a file. */
  wordsOf({ path }: FileRecord): string {
    const sql = `SELECT substr(words, 1, ?) FROM files JOIN texts USING (id) WHERE path = ?`;
    return this.#db.text(sql, [snippetSource, path]);
  }

  #best(query: Query, limit: number, { ranks = true } = {}): number[] {
    const ids = new Set<number>();
    for (const tier of this.#tiers(query, limit, ranks)) {
      for (const id of tier) ids.add(id);
      if (ids.size >= limit) break;
    }
    return [...ids].slice(0, limit);
  }

  /** From the surest kind of match to the loosest. A tier is asked only if those before fall short. */
  *#tiers(query: Query, limit: number, ranks: boolean): Generator<number[]> {
    const { typed, terms, tags, namesOnly, kind } = query;
    const name = typed.trim().toWellFormed();
    const key = looseKey(name);
    // The `+` keeps SQLite from looking up each tagged page in the word index.
    const tagged = (id: string): string =>
      tags.map(() => `+${id} IN (SELECT id FROM tags WHERE key = ?) AND`).join(' ') +
      (kind
        ? ` +${id} ${kind === 'page' ? 'NOT IN' : 'IN'} (SELECT id FROM files WHERE kind = 'upload') AND`
        : '');
    const ids = (sql: string, ...given: (string | number)[]): number[] => {
      const row = this.#db.one<{ ids: string }>(
        `SELECT json_group_array(id) AS ids FROM (${sql})`,
        [...tags.map(tagKey), ...given],
      );
      return JSON.parse(row.ids) as number[];
    };
    const ranked = (expression: string): number[] =>
      ids(
        `SELECT rowid AS id FROM search WHERE ${tagged('rowid')} search MATCH ?
         ${ranks ? 'ORDER BY bm25(search, 8.0, 1.0), rowid' : ''} LIMIT ?`,
        expression,
        limit,
      );
    const files = `SELECT id FROM files WHERE ${tagged('id')} kind IN ('page', 'upload')`;

    if (key === '' && tags.length > 0) yield ids(`${files} ORDER BY case_key LIMIT ?`, limit);
    yield ids(`${files} AND loose_key = ?`, key);
    yield ids(
      `SELECT id FROM claims WHERE ${tagged('id')} key = ? AND by IN ('alias', 'title')`,
      claimKey(name),
    );
    if (namesOnly && key !== '') {
      const startsSo = `${files} AND loose_key > ? AND loose_key < ? || char(1114111)`;
      yield ids(`${startsSo} ORDER BY length(name), loose_key LIMIT ?`, key, key, limit);
    }
    if (terms.length > 0) {
      const [exact, guessed] = [expressionOf(terms), expressionOf(withGuesses(terms))];
      yield ranked(`name : (${exact})`);
      if (namesOnly) yield ranked(`name : (${expressionOf(withGuesses(terms, 1))})`);
      else yield ranked(exact);
      if (!namesOnly && guessed !== exact) yield ranked(guessed);
    }
    if (key === '') return;
    const holdsIt = `instr(replace(loose_key, 'ß', 'ss'), replace(?, 'ß', 'ss'))`;
    yield ids(`${files} AND ${holdsIt} ORDER BY loose_key LIMIT ?`, key, limit);
  }
}

/** The same terms, with each plain word taken for the start of one as well. */
export function withGuesses(terms: readonly Term[], shortest = shortestGuess): Term[] {
  return terms.map((term) => ({
    ...term,
    isPrefix: term.isPrefix || (!term.isQuoted && (term.words.at(-1)?.length ?? 0) >= shortest),
  }));
}

function kindsIn({ kind }: Query): string {
  return kind ? `'${kind}'` : `'page', 'upload'`;
}

/** Words hold only letters and digits, so nothing that a user types becomes FTS5 syntax. */
function expressionOf(terms: readonly Term[]): string {
  return terms.map(({ words, isPrefix }) => `"${words.join(' ')}"${isPrefix ? '*' : ''}`).join(' ');
}
