import type { Oid } from '../../git/types.js';
import type { Anchor } from '../../links/Anchors.js';
import type { Claim } from '../../links/claims.js';
import { withoutEnding } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import type { Format } from '../../markup/index.js';
import { ruleKeyOfFile } from '../../rights/keys.js';
import type { Parameters, Questions } from '../Connection.js';
import { identify, type Identity, type Kind } from '../identity.js';
import { paged, type Paged, type Window } from '../paging.js';

/** A file in HEAD. */
export interface FileRecord extends Identity {
  readonly path: string;
  /** What a page calls itself, if that is not its name. */
  readonly title: string | null;
  readonly mode: string;
  readonly blob: Oid;
  /** Of its content. Under a filter, such as `lfs`, that is not the size of its blob. */
  readonly size: number;
  readonly filter: string | null;
  /** The last commit that changed it, and that commit's date in seconds. */
  readonly revision: Oid;
  readonly date: number;
}

// Of several files with one name, all but one go by their paths: see `precedenceOf`.
const isShadowed = `EXISTS (SELECT 1 FROM files AS twin
  WHERE twin.kind = files.kind AND twin.name = files.name AND twin.precedence > files.precedence)`;

const shownName = `iif(files.kind = 'page' AND ${isShadowed}, files.path, files.name)`;

/** The name that the file in a table's row goes by, for queries of thousands: few names have two files. */
export const shownNameIn = (table: string): string =>
  `iif(${table}.name IN (SELECT name FROM files WHERE kind = 'page' GROUP BY name HAVING count(*) > 1),
    (SELECT ${shownName} FROM files WHERE files.path = ${table}.path), ${table}.name)`;

/** The columns of a `FileRecord`. */
export const fileColumns = `files.path, files.kind, files.title, files.mode, files.blob, files.size,
  files.filter, files.revision, files.date, ${shownName} AS name`;

const select = `SELECT ${fileColumns} FROM files`;

/** What HEAD holds. */
export class Files {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The file of exactly this name, Unicode form apart. */
  named(kind: Kind, name: string): FileRecord | undefined {
    const byName = `${select} WHERE kind = ? AND files.name = ? ORDER BY precedence DESC LIMIT 1`;
    return (
      this.#db.get(byName, [kind, name.normalize('NFC')]) ??
      (kind === 'page' && withoutEnding(name) !== name
        ? this.#db.get(`${select} WHERE path = ? AND kind = 'page' AND ${isShadowed}`, [name])
        : undefined)
    );
  }

  /** The file at a path, or at one that differs only in case. */
  at(path: string): FileRecord | undefined {
    if (!identify(path)) return undefined;
    return (
      this.#db.get(`${select} WHERE path = ?`, [path]) ??
      this.#db.get(`${select} WHERE path_key = ? ORDER BY path DESC LIMIT 1`, [caseKey(path)])
    );
  }

  /** The pages whose names have some case keys, in the order of those. */
  pagesByCase(keys: readonly string[]): { key: string; path: string }[] {
    const { found } = this.#db.one<{ found: string }>(
      `SELECT json_group_array(json_object('key', case_key, 'path', path)) AS found FROM (
         SELECT case_key, files.path FROM json_each(?) AS wanted
         CROSS JOIN files ON kind = 'page' AND case_key = wanted.value
         ORDER BY wanted.key, files.name, precedence DESC)`,
      [JSON.stringify(keys.map((key) => key.toWellFormed()))],
    );
    return JSON.parse(found) as { key: string; path: string }[];
  }

  /** The places on a page that a link can name. */
  anchorsOf(path: string): Anchor[] {
    const sql = 'SELECT anchors FROM files JOIN texts USING (id) WHERE path = ?';
    return JSON.parse(this.#db.get<{ anchors: string }>(sql, [path])?.anchors ?? '[]') as Anchor[];
  }

  /** The claims that a page makes by its title and aliases. */
  otherClaimsOf(path: string): Pick<Claim, 'key' | 'by'>[] {
    const sql = `SELECT key, by FROM files JOIN claims USING (id) WHERE path = ? AND by IN ('alias', 'title')`;
    return this.#db.all(sql, [path]);
  }

  /** The files whose names differ from this one at most in case. */
  caseTwins(kind: Kind, name: string): FileRecord[] {
    return this.#db.all(`${select} WHERE kind = ? AND case_key = ?`, [kind, caseKey(name)]);
  }

  /** The paths of the files that differ from this path at most in case or Unicode form. */
  pathTwins(path: string): string[] {
    return this.#paths('path_key = ?', [caseKey(path)]);
  }

  /** The folders that differ from this one at most in case or Unicode form, one file apart. */
  folderTwins(folder: string, exceptPath = ''): string[] {
    const depth = folder.split('/').length;
    const key = caseKey(folder);
    const twins: string[] = [];
    // Each round finds one file outside the folders found so far. Nearly always there is one round.
    for (;;) {
      const file = this.#db.get<{ path: string }>(
        `SELECT path FROM files WHERE path_key > :key || '/' AND path_key < :key || '0'
         AND path != :exceptPath AND NOT EXISTS (SELECT 1 FROM json_each(:twins)
           WHERE substr(files.path, 1, length(value) + 1) = value || '/') LIMIT 1`,
        { key, exceptPath, twins: JSON.stringify(twins) },
      );
      if (!file) return twins;
      twins.push(file.path.split('/', depth).join('/'));
    }
  }

  /** The files of a kind, by name: all of them, or those anywhere under a folder. */
  list(kind: Kind, { after = '', limit }: Window, folder = ''): Paged<FileRecord> {
    const last = this.named(kind, after);
    const name = (last && identify(last.path)?.name) ?? after;
    const { low, high } = rangeUnder(folder);
    // A name from before the folder starts its list.
    const key = caseKey(name) < low ? low : caseKey(name);
    const rows = this.#db.all<FileRecord>(
      `${select} WHERE kind = :kind AND (case_key, files.name, path) > (:key, :name, :path)
       AND case_key < :high ORDER BY case_key, files.name, path LIMIT :limit`,
      { kind, key, high, name, path: last?.path ?? '', limit: limit + 1 },
    );
    return paged(rows, limit, (row) => row.name);
  }

  /** The first pages directly in a folder, by name. */
  directlyIn(folder: string, limit: number): FileRecord[] {
    return this.#db.all(
      `${select} WHERE kind = 'page' AND case_key > :low AND case_key < :high
       AND NOT instr(substr(case_key, length(:low) + 1), '/') ORDER BY case_key LIMIT :limit`,
      { ...rangeUnder(folder), limit },
    );
  }

  /** The first folders directly in a folder, each with the number of pages anywhere under it. */
  subfolders(folder: string, limit: number): { name: string; count: number }[] {
    return this.#db.all(
      `SELECT substr(rest, 1, instr(rest, '/') - 1) AS name, count(*) AS count
       FROM (SELECT substr(name, length(:low) + 1) AS rest FROM files
         WHERE kind = 'page' AND case_key > :low AND case_key < :high)
       WHERE instr(rest, '/') GROUP BY 1 ORDER BY lower(name), name LIMIT :limit`,
      { ...rangeUnder(folder), limit },
    );
  }

  /** Whether a rule of this key has anything to rule. */
  hasAnyUnder(ruleKey: string): boolean {
    const kinds = ruleKey.startsWith('u') ? `'upload'` : `'page', 'other'`;
    const sql = `SELECT 1 FROM files WHERE kind IN (${kinds}) AND loose_key >= :key AND loose_key < :key || char(1114111)
      AND substr(${ruleKeyOfFile}, 1, length(:ruleKey)) = :ruleKey LIMIT 1`;
    return this.#db.get(sql, { ruleKey, key: ruleKey.slice(2, -1) }) !== undefined;
  }

  countUnder(folder: string): number {
    const sql = `SELECT count(*) AS count FROM files WHERE kind = 'page' AND case_key > :low AND case_key < :high`;
    return this.#db.one<{ count: number }>(sql, rangeUnder(folder)).count;
  }

  /** The markup of most of the first thousand pages anywhere under a folder, if there are any. */
  usualFormatUnder(folder: string): Format | undefined {
    return this.#db.get<{ format: Format }>(
      `SELECT iif(path LIKE '%.pwp', 'pwp', 'md') AS format FROM (SELECT path FROM files
         WHERE kind = 'page' AND case_key > :low AND case_key < :high LIMIT 1000)
       GROUP BY format ORDER BY count(*) DESC, format DESC LIMIT 1`,
      rangeUnder(folder.toWellFormed()),
    )?.format;
  }

  /** How many files that are neither pages nor uploads have each of some endings, the commonest first. */
  countByEnding(endings: readonly string[]): { ending: string; count: number }[] {
    return this.#db.all(
      `SELECT value AS ending, count(*) AS count FROM files CROSS JOIN json_each(?)
       WHERE kind = 'other' AND case_key LIKE '%' || value GROUP BY value ORDER BY count DESC, value`,
      [JSON.stringify(endings)],
    );
  }

  /** The files that pass through a filter. */
  filtered(): FileRecord[] {
    return this.#db.all(`${select} WHERE filter IS NOT NULL ORDER BY path`);
  }

  /** The paths of the pages that are larger than some bytes. */
  pagesOver(size: number): string[] {
    return this.#paths(`kind = 'page' AND size > ?`, [size]);
  }

  /** The paths of the pages that seem to be in an encoding which the settings do not name. */
  garbledPages(): string[] {
    return this.#paths('is_garbled', []);
  }

  /** How many files of a kind there are, and their size in bytes. */
  total(kind: Kind): { count: number; size: number } {
    const sql = 'SELECT count(*) AS count, total(size) AS size FROM files WHERE kind = ?';
    return this.#db.one(sql, [kind]);
  }

  #paths(condition: string, parameters: Parameters): string[] {
    const sql = `SELECT path FROM files WHERE ${condition} ORDER BY path`;
    return this.#db.all<{ path: string }>(sql, parameters).map(({ path }) => path);
  }
}

/** The bounds of the case keys under a folder. `0` is the character after `/`. */
export function rangeUnder(folder: string): { low: string; high: string } {
  const key = caseKey(folder);
  return folder === '' ? { low: '', high: '\u{10ffff}' } : { low: `${key}/`, high: `${key}0` };
}
