import { leafKey, type Claim, type Claims } from '../../links/claims.js';
import type { Questions } from '../Connection.js';

/** With no more namesakes than this, one query answers every question about a name. */
const few = 8;
const mostRemembered = 20_000;

// As one row of JSON, because libsql takes three times as long over a list of rows.
const claimsWhere = (condition: string): string =>
  `SELECT json_group_array(json_array(key, by, kind, name, path, date)) AS claims
   FROM (SELECT key, by, kind, name, path, date FROM claims JOIN files USING (id) WHERE ${condition})`;
const exactly = claimsWhere('key = ?');
const inRange = claimsWhere('key >= ? AND key < ?');
const firstOfLeaf = claimsWhere(
  `key >= leaf.value AND key < rtrim(leaf.value, '/') || '0' LIMIT ${few + 1}`,
);
const firstOfLeaves = `SELECT '[' || group_concat((${firstOfLeaf})) || ']' AS claims FROM json_each(?) AS leaf`;

type Row = [Claim['key'], Claim['by'], Claim['kind'], string, string, number];

/** The names that the files in HEAD answer to. It remembers its answers, so it serves one task only. */
export class ClaimTable implements Claims {
  readonly #db: Questions;
  /** By leaf key: the first claims that end so. */
  readonly #firsts = new Map<string, readonly Claim[]>();
  readonly #answers = new Map<string, readonly Claim[]>();

  constructor(db: Questions) {
    this.#db = db;
  }

  expect(leafKeys: readonly string[]): void {
    if (this.#firsts.size >= mostRemembered) this.#firsts.clear();
    const leaves = leafKeys.filter((leaf) => !this.#firsts.has(leaf));
    if (leaves.length === 0) return;
    const given = JSON.stringify(leaves.map((leaf) => leaf.toWellFormed()));
    const lists = this.#json(firstOfLeaves, [given]) as Row[][];
    leaves.forEach((leaf, at) => this.#firsts.set(leaf, lists[at]?.map(claimOf) ?? []));
  }

  to(key: string): readonly Claim[] {
    const namesakes = this.#namesakes(key);
    return namesakes?.filter((claim) => claim.key === key) ?? this.#ask(`=${key}`, exactly, [key]);
  }

  endingIn(key: string): readonly Claim[] {
    const namesakes = this.#namesakes(key);
    return (
      namesakes?.filter((claim) => claim.key.startsWith(key)) ??
      this.#ask(`*${key}`, inRange, rangeOf(key))
    );
  }

  pagesUnder(folderKey: string, count: number): string[] {
    const sql = `SELECT name FROM files WHERE kind = 'page' AND loose_key > ? AND loose_key < ? LIMIT ?`;
    return this.#db
      .all<{ name: string }>(sql, [...rangeOf(`${folderKey}/`), count])
      .map(({ name }) => name);
  }

  /** All the claims with the same last part, unless they are many, as those of `index` may be. */
  #namesakes(key: string): readonly Claim[] | undefined {
    const leaf = leafKey(key);
    if (!this.#firsts.has(leaf)) this.expect([leaf]);
    const claims = this.#firsts.get(leaf) ?? [];
    return claims.length <= few ? claims : undefined;
  }

  #ask(question: string, sql: string, parameters: readonly string[]): readonly Claim[] {
    const claims =
      this.#answers.get(question) ?? (this.#json(sql, parameters) as Row[]).map(claimOf);
    if (this.#answers.size >= mostRemembered) this.#answers.clear();
    this.#answers.set(question, claims);
    return claims;
  }

  #json(sql: string, parameters: readonly string[]): unknown {
    return JSON.parse(this.#db.one<{ claims: string }>(sql, parameters).claims);
  }
}

function claimOf([key, by, kind, name, path, date]: Row): Claim {
  return { key, by, kind, name, path, date };
}

/** The bounds of the texts that start with one which ends in a slash. `0` is the character after `/`. */
function rangeOf(start: string): [string, string] {
  const text = start.toWellFormed();
  return [text, `${text.slice(0, -1)}0`];
}
