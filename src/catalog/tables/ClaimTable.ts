import { leafKey, type Claim, type Claims } from '../../links/claims.js';
import type { Questions } from '../Connection.js';

/** With no more namesakes than this, one query answers every question about a name. */
const few = 8;
const mostRemembered = 20_000;

// As one row of JSON, because libsql takes three times as long over a list of rows.
const claimsWhere = (condition: string): string =>
  `SELECT json_group_array(json_array(key, by, kind, name, path, date)) AS claims
   FROM (SELECT * FROM claims JOIN files USING (id) WHERE ${condition})`;
const exactly = claimsWhere('key = ?');
const inRange = claimsWhere('key >= ? AND key < ? LIMIT ?');

type Row = [Claim['key'], Claim['by'], Claim['kind'], string, string, number];

/** The names that the files in HEAD answer to. It remembers its answers, so it serves one task only. */
export class ClaimTable implements Claims {
  readonly #db: Questions;
  readonly #answers = new Map<string, readonly Claim[]>();

  constructor(db: Questions) {
    this.#db = db;
  }

  to(key: string): readonly Claim[] {
    const namesakes = this.#namesakes(key);
    return namesakes?.filter((claim) => claim.key === key) ?? this.#ask(`=${key}`, exactly, [key]);
  }

  endingIn(key: string): readonly Claim[] {
    const namesakes = this.#namesakes(key);
    return (
      namesakes?.filter((claim) => claim.key.startsWith(key)) ??
      this.#ask(`*${key}`, inRange, [...rangeOf(key), -1])
    );
  }

  pagesUnder(folderKey: string): string[] {
    const sql = `SELECT name FROM files WHERE kind = 'page' AND loose_key > ? AND loose_key < ? LIMIT 2`;
    return this.#db.all<{ name: string }>(sql, rangeOf(`${folderKey}/`)).map(({ name }) => name);
  }

  /** All the claims with the same last part, unless they are many, as those of `index` may be. */
  #namesakes(key: string): readonly Claim[] | undefined {
    const leaf = leafKey(key);
    const claims = this.#ask(`?${leaf}`, inRange, [...rangeOf(leaf), few + 1]);
    return claims.length <= few ? claims : undefined;
  }

  #ask(question: string, sql: string, parameters: (string | number)[]): readonly Claim[] {
    const known = this.#answers.get(question);
    if (known) return known;
    const rows = JSON.parse(this.#db.one<{ claims: string }>(sql, parameters).claims) as Row[];
    const claims = rows.map(([key, by, kind, name, path, date]) => ({
      key,
      by,
      kind,
      name,
      path,
      date,
    }));
    if (this.#answers.size >= mostRemembered) this.#answers.clear();
    this.#answers.set(question, claims);
    return claims;
  }
}

/** The bounds of the texts that start with one which ends in a slash. `0` is the character after `/`. */
function rangeOf(start: string): [string, string] {
  const text = start.toWellFormed();
  return [text, `${text.slice(0, -1)}0`];
}
