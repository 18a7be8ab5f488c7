import { claimKey } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import { looseKey } from '../../links/keys.js';
import type { Term } from '../../text/words.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { Matches } from '../search/Matches.js';
import { allOf, type Query } from '../search/query.js';
import { matchesInSight } from '../sight/views.js';
import { fileColumns, shownNameIn, type FileRecord } from './Files.js';

/** A snippet comes from this many characters at the start of a text. */
const snippetSource = 100_000;

/** Full-text search over pages and uploads. */
export class Search {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The matches, best first, and how many there are, if that is no more than `mostCounted`. */
  find(query: Query, window: Window, mostCounted = 0): Paged<FileRecord> & { count: number } {
    const sql = `SELECT ${fileColumns} FROM json_each(?) AS found
      CROSS JOIN files ON files.id = found.value ORDER BY found.key`;
    let ids: number[] = [];
    const stretch = pagedByOffset(window, ({ limit, offset }) => {
      ids = new Matches(this.#db, query, {
        limit: Math.max(offset + limit, mostCounted + 1),
        ranks: true,
      }).ids();
      return this.#db.all<FileRecord>(sql, [JSON.stringify(ids.slice(offset, offset + limit))]);
    });
    return { ...stretch, count: ids.length };
  }

  findsAny(query: Query): boolean {
    return new Matches(this.#db, query, { limit: 1 }).ids().length > 0;
  }

  /** How many files have a term, up to a limit. */
  countWith(term: Term, limit: number): number {
    const sql = `SELECT count(*) AS count
      FROM (SELECT 1 FROM search WHERE ${matchesInSight(this.#db)} search MATCH ? LIMIT ?)`;
    return this.#db.one<{ count: number }>(sql, [allOf([term]), limit]).count;
  }

  /** The full names of the matches, in no order. That costs far less when there are thousands. */
  names(query: Query, limit: number): string[] {
    const sql = `SELECT json_group_array(iif(kind = 'upload', '${uploadFolder}', '') || ${shownNameIn('found')}) AS names
      FROM files AS found WHERE id IN (SELECT value FROM json_each(?))`;
    const ids = new Matches(this.#db, query, { limit, listsAll: true }).ids();
    return JSON.parse(
      this.#db.one<{ names: string }>(sql, [JSON.stringify(ids)]).names,
    ) as string[];
  }

  /** The pages whose name, without its folders, or title starts so. The shortest are first. */
  startingWith(typed: string, limit: number): FileRecord[] {
    return typed.includes('/')
      ? []
      : this.#byClaim(claimKey(typed.trim().toWellFormed()).slice(0, -1), '*', limit);
  }

  /** Those where it starts with the first of some letters, and has the rest in their order. */
  abbreviatedAs(typed: string, limit: number): FileRecord[] {
    const letters = looseKey(typed).match(/[\p{L}\p{N}]/gu) ?? [];
    return letters.length < 2 || letters.length > 12
      ? []
      : this.#byClaim(letters[0] ?? '', `${letters.join('*')}*`, limit);
  }

  /** The start of the words that a reader sees in a file. */
  wordsOf({ path }: FileRecord): string {
    const sql = `SELECT substr(words, 1, ?) FROM files JOIN texts USING (id) WHERE path = ?`;
    return this.#db.text(sql, [snippetSource, path]);
  }

  #byClaim(start: string, pattern: string, limit: number): FileRecord[] {
    if (start === '') return [];
    return this.#db.all(
      `SELECT ${fileColumns} FROM (
         SELECT id, instr(key, '/') AS length FROM claims WHERE key >= :start AND key < :start || char(1114111)
         AND key GLOB :pattern AND substr(key, 1, instr(key, '/')) GLOB :pattern LIMIT 2000
       ) AS found CROSS JOIN files USING (id) WHERE kind = 'page'
       GROUP BY id ORDER BY min(found.length), case_key LIMIT :limit`,
      { start, pattern, limit },
    );
  }
}
