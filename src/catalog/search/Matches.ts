import { claimKey } from '../../links/claims.js';
import { looseKey } from '../../links/keys.js';
import { tagKey } from '../../markup/index.js';
import type { Term } from '../../text/words.js';
import type { Questions } from '../Connection.js';
import { matchesInSight } from '../sight/views.js';
import { rankedByGist } from './gist.js';
import { allOf, anyOf, withGuesses, type Filters, type Query } from './query.js';

interface Wish {
  readonly limit: number;
  readonly ranks?: boolean;
  /** Whether an empty query matches everything. */
  readonly listsAll?: boolean;
}

/** Of a word in a name or title, in a heading, and in the text. */
const score = 'bm25(search, 12.0, 4.0, 1.0)';

/** A word that is on more pages says too little of any to be worth ranking them all. The rest follow these. */
const mostRanked = 3000;

/** The files that match one query, from the surest kind of match to the loosest. */
export class Matches {
  readonly #db: Questions;
  readonly #query: Query;
  readonly #wish: Wish;
  readonly #filter: ReturnType<typeof conditionFor>;

  constructor(db: Questions, query: Query, wish: Wish) {
    this.#db = db;
    this.#query = query;
    this.#wish = wish;
    this.#filter = conditionFor(query);
  }

  /** A tier is asked only if those before fall short. */
  ids(): number[] {
    const ids = new Set<number>();
    for (const tier of this.#tiers()) {
      for (const id of tier) ids.add(id);
      if (ids.size >= this.#wish.limit) break;
    }
    return [...ids].slice(0, this.#wish.limit);
  }

  *#tiers(): Generator<number[]> {
    const { typed, terms, some, namesOnly, wholeWords } = this.#query;
    const { limit, ranks, listsAll = false } = this.#wish;
    const name = typed.trim().toWellFormed();
    const key = looseKey(name);
    const { condition, values } = this.#filter;
    const files = `SELECT id FROM files WHERE ${condition('id')} kind IN ('page', 'upload')`;

    if (key === '') {
      if (listsAll || values.length > 0) {
        yield this.#list(`${files} ${ranks ? 'ORDER BY case_key' : ''} LIMIT ?`, [limit]);
      }
      return;
    }
    yield this.#list(`${files} AND loose_key = ?`, [key]);
    yield this.#list(
      `SELECT id FROM claims WHERE ${condition('id')} key = ? AND by IN ('alias', 'title')`,
      [claimKey(name)],
    );
    if (namesOnly) {
      const startsSo = `${files} AND loose_key > ? AND loose_key < ? || char(1114111)`;
      yield this.#list(`${startsSo} ORDER BY length(name), loose_key LIMIT ?`, [key, key, limit]);
    }
    if (terms.length > 0) yield* this.#byWords();
    if (some ?? wholeWords) return;
    const [column, part] = /ss|ß/.test(key)
      ? [`replace(loose_key, 'ß', 'ss')`, key.replaceAll('ß', 'ss')]
      : ['loose_key', key];
    yield this.#list(`${files} AND instr(${column}, ?) ORDER BY loose_key LIMIT ?`, [part, limit]);
  }

  *#byWords(): Generator<number[]> {
    const { terms, some, namesOnly, wholeWords } = this.#query;
    const [exact, guessed] = [allOf(terms), allOf(withGuesses(terms))];
    yield* this.#ranked(`name : (${exact})`);
    if (namesOnly) {
      yield* this.#ranked(`name : (${some ? anyOf(some) : allOf(withGuesses(terms, 1))})`);
    } else if (some) {
      if (this.#wish.ranks) yield this.#byGist(some);
      yield this.#unranked(anyOf(some));
    } else {
      yield* this.#ranked(`{name headings} : (${exact})`);
      yield* this.#ranked(exact);
      if (guessed !== exact && !wholeWords) yield* this.#ranked(guessed);
    }
  }

  *#ranked(expression: string): Generator<number[]> {
    const best = this.#wish.ranks ? this.#scored(expression).map(([id]) => id) : undefined;
    if (best) yield best;
    if (!best || best.length === mostRanked) yield this.#unranked(expression);
  }

  #unranked(expression: string, limit = this.#wish.limit): number[] {
    return this.#list(`SELECT rowid AS id ${this.#fromIndex} LIMIT ?`, [expression, limit]);
  }

  #scored(expression: string): [id: number, score: number][] {
    const rows = `SELECT rowid AS id, ${score} AS score ${this.#fromIndex} LIMIT ${mostRanked}`;
    // As a whole number, a score takes a tenth of the time to print.
    const scored = this.#list<[number, number]>(
      rows,
      [expression],
      'json_array(id, CAST(score * -1e12 AS INTEGER))',
    );
    return scored.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  }

  #byGist(terms: readonly Term[]): number[] {
    const words = terms.map((term) => ({
      anywhere: this.#scored(allOf([term])),
      inNames: this.#unranked(`name : ${allOf([term])}`, mostRanked),
    }));
    return rankedByGist(
      words,
      this.#db.one<{ count: number }>('SELECT count(*) AS count FROM files').count,
    );
  }

  get #fromIndex(): string {
    return `FROM search WHERE ${matchesInSight(this.#db)} ${this.#filter.condition('rowid')} search MATCH ?`;
  }

  #list<Row = number>(sql: string, given: readonly (string | number)[], row = 'id'): Row[] {
    const whole = `SELECT json_group_array(${row}) AS list FROM (${sql})`;
    return JSON.parse(
      this.#db.one<{ list: string }>(whole, [...this.#filter.values, ...given]).list,
    ) as Row[];
  }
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
    values.push(anyOf(excluded));
  }
  if (kind) {
    sets.push(`${kind === 'page' ? 'NOT IN' : 'IN'} (SELECT id FROM files WHERE kind = 'upload')`);
  }
  return { condition: (id) => sets.map((set) => `+${id} ${set} AND`).join(' '), values };
}
