import { claimKey } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import { looseKey } from '../../links/keys.js';
import { tagKey } from '../../markup/index.js';
import type { Term } from '../../text/words.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { fileColumns, shownNameIn, type FileRecord } from './Files.js';

/** What narrows a search. */
export interface Filters {
  /** A match must have them all. */
  readonly tags: readonly string[];
  /** It must be in one of these, if there are any. */
  readonly folders: readonly string[];
  readonly excluded: readonly Term[];
  readonly kind?: 'page' | 'upload' | undefined;
}

/** What to look for. */
export interface Query extends Filters {
  /** Without the filters. */
  readonly typed: string;
  readonly terms: readonly Term[];
  /** If it is given, a file that has only some of these terms matches too. */
  readonly some?: readonly Term[] | undefined;
  readonly namesOnly?: boolean | undefined;
}

/** A snippet comes from this many characters at the start of a text. */
const snippetSource = 100_000;
const shortestGuess = 3;
/** Of a word in a name or title, in a heading, and in the text. */
const weights = '12.0, 4.0, 1.0';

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

  /** How many matches there are, up to a limit. */
  count(query: Query, limit: number): number {
    return this.#best(query, limit, { ranks: false }).length;
  }

  /** How many files have a term, up to a limit. */
  countWith(term: Term, limit: number): number {
    const sql = 'SELECT count(*) AS count FROM (SELECT 1 FROM search WHERE search MATCH ? LIMIT ?)';
    return this.#db.one<{ count: number }>(sql, [allOf([term]), limit]).count;
  }

  /** The full names of the matches, in no order. That costs far less when there are thousands. */
  names(query: Query, limit: number): string[] {
    const sql = `SELECT json_group_array(iif(kind = 'upload', '${uploadFolder}', '') || ${shownNameIn('found')}) AS names
      FROM files AS found WHERE id IN (SELECT value FROM json_each(?))`;
    const ids = this.#best(query, limit, { ranks: false, listsAll: true });
    return JSON.parse(
      this.#db.one<{ names: string }>(sql, [JSON.stringify(ids)]).names,
    ) as string[];
  }

  /** The start of the words that a reader sees in a file. */
  wordsOf({ path }: FileRecord): string {
    const sql = `SELECT substr(words, 1, ?) FROM files JOIN texts USING (id) WHERE path = ?`;
    return this.#db.text(sql, [snippetSource, path]);
  }

  #best(query: Query, limit: number, { ranks = true, listsAll = false } = {}): number[] {
    const ids = new Set<number>();
    for (const tier of this.#tiers(query, limit, { ranks, listsAll })) {
      for (const id of tier) ids.add(id);
      if (ids.size >= limit) break;
    }
    return [...ids].slice(0, limit);
  }

  /** From the surest kind of match to the loosest. A tier is asked only if those before fall short. */
  *#tiers(
    query: Query,
    limit: number,
    { ranks, listsAll }: Record<'ranks' | 'listsAll', boolean>,
  ): Generator<number[]> {
    const { typed, terms, some, namesOnly } = query;
    const name = typed.trim().toWellFormed();
    const key = looseKey(name);
    const { condition, values } = conditionFor(query);
    const ids = (sql: string, ...given: (string | number)[]): number[] => {
      const row = this.#db.one<{ ids: string }>(
        `SELECT json_group_array(id) AS ids FROM (${sql})`,
        [...values, ...given],
      );
      return JSON.parse(row.ids) as number[];
    };
    const ranked = (expression: string): number[] =>
      ids(
        `SELECT rowid AS id FROM search WHERE ${condition('rowid')} search MATCH ?
         ${ranks ? `ORDER BY bm25(search, ${weights}), rowid` : ''} LIMIT ?`,
        expression,
        limit,
      );
    const files = `SELECT id FROM files WHERE ${condition('id')} kind IN ('page', 'upload')`;

    if (key === '') {
      if (listsAll || values.length > 0) {
        yield ids(`${files} ${ranks ? 'ORDER BY case_key' : ''} LIMIT ?`, limit);
      }
      return;
    }
    yield ids(`${files} AND loose_key = ?`, key);
    yield ids(
      `SELECT id FROM claims WHERE ${condition('id')} key = ? AND by IN ('alias', 'title')`,
      claimKey(name),
    );
    if (namesOnly) {
      const startsSo = `${files} AND loose_key > ? AND loose_key < ? || char(1114111)`;
      yield ids(`${startsSo} ORDER BY length(name), loose_key LIMIT ?`, key, key, limit);
    }
    if (terms.length > 0) {
      const [exact, guessed] = [allOf(terms), allOf(withGuesses(terms))];
      yield ranked(`name : (${exact})`);
      if (namesOnly) yield ranked(`name : (${allOf(withGuesses(terms, 1))})`);
      else if (some) yield ranked(some.map(expressionOf).join(' OR '));
      else yield ranked(exact);
      if (!namesOnly && !some && guessed !== exact) yield ranked(guessed);
    }
    if (some) return;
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

/** The start of a `WHERE` on a column of ids. Its `+` keeps SQLite from looking up each id in the word index. */
function conditionFor({ tags, folders, excluded, kind }: Filters): {
  condition: (id: string) => string;
  values: string[];
} {
  const sets = tags.map(() => 'IN (SELECT id FROM tags WHERE key = ?)');
  const values = tags.map(tagKey);
  if (folders.length > 0) {
    sets.push(`IN (SELECT files.id FROM json_each(?) CROSS JOIN files ON kind IN ('page', 'upload')
      AND loose_key >= value AND loose_key < value || '0' AND substr(loose_key, length(value) + 1, 1) IN ('', '/'))`);
    values.push(JSON.stringify(folders.map((folder) => looseKey(folder.toWellFormed()))));
  }
  if (excluded.length > 0) {
    sets.push('NOT IN (SELECT rowid FROM search WHERE search MATCH ?)');
    values.push(excluded.map(expressionOf).join(' OR '));
  }
  if (kind) {
    sets.push(`${kind === 'page' ? 'NOT IN' : 'IN'} (SELECT id FROM files WHERE kind = 'upload')`);
  }
  return { condition: (id) => sets.map((set) => `+${id} ${set} AND`).join(' '), values };
}

function allOf(terms: readonly Term[]): string {
  return terms.map(expressionOf).join(' AND ');
}

/** Words hold only letters and digits, so nothing that a user types becomes FTS5 syntax. */
function expressionOf({ words, isPrefix, forms = [] }: Term): string {
  const own = `"${words.join(' ')}"${isPrefix ? '*' : ''}`;
  return `(${[own, ...forms.map((form) => `"${form}"`)].join(' OR ')})`;
}
