import type { Oid } from '../../git/types.js';
import type { Reading } from '../../jobs/jobs.js';
import type { Format } from '../../markup/index.js';
import type { Questions } from '../Connection.js';
import {
  caseKey,
  identify,
  looseKey,
  withoutEnding,
  type Identity,
  type Kind,
} from '../identity.js';
import { paged, type Paged, type Window } from '../paging.js';

/** A file in HEAD. */
export interface FileRecord extends Identity {
  readonly path: string;
  readonly mode: string;
  readonly blob: Oid;
  readonly size: number;
  /** The last commit that changed it, and that commit's date in seconds. */
  readonly revision: Oid;
  readonly date: number;
}

// Git can hold both `A.pwp` and `A.md`, or one name in two Unicode forms. The greater path, which
// is the `.pwp` or the composed one, gets the name, and the other goes by its path.
const isShadowed = `EXISTS (SELECT 1 FROM files AS twin
  WHERE twin.kind = files.kind AND twin.name = files.name AND twin.path > files.path)`;

/** The columns of a `FileRecord`. */
export const fileColumns = `files.path, files.kind, files.mode, files.blob, files.size,
  files.revision, files.date, iif(files.kind = 'page' AND ${isShadowed}, files.path, files.name) AS name`;

const select = `SELECT ${fileColumns} FROM files`;

/** What HEAD holds. */
export class Files {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The file of exactly this name, Unicode form apart. */
  named(kind: Kind, name: string): FileRecord | undefined {
    const byName = `${select} WHERE kind = ? AND files.name = ? ORDER BY path DESC LIMIT 1`;
    return (
      this.#db.get(byName, [kind, name.normalize('NFC')]) ??
      (kind === 'page' && withoutEnding(name) !== name
        ? this.#db.get(`${select} WHERE path = ? AND kind = 'page' AND ${isShadowed}`, [name])
        : undefined)
    );
  }

  /** The file that a link or an address means: the exact name, or else the nearest loose match. */
  resolve(kind: Kind, name: string): FileRecord | undefined {
    const nearest = `${select} WHERE kind = ? AND loose_key = ?
      ORDER BY case_key != ?, files.name, path DESC LIMIT 1`;
    return this.named(kind, name) ?? this.#db.get(nearest, [kind, looseKey(name), caseKey(name)]);
  }

  /** As much of `resolve` as a link shows. For an exact name, one small index has all of it. */
  linkedPage(name: string): Pick<FileRecord, 'name' | 'date'> | undefined {
    const sql = `SELECT name, date FROM files WHERE kind = 'page' AND name = ? ORDER BY path DESC LIMIT 1`;
    return this.#db.get(sql, [name]) ?? this.resolve('page', name);
  }

  /** The file at a path. Uploads match loosely, like pages. */
  at(path: string): FileRecord | undefined {
    const identity = identify(path);
    if (!identity) return undefined;
    const exact = this.#db.get<FileRecord>(`${select} WHERE path = ?`, [path]);
    if (exact || identity.kind === 'upload') return exact ?? this.resolve('upload', identity.name);
    return this.#db.get(`${select} WHERE path_key = ? ORDER BY path DESC LIMIT 1`, [caseKey(path)]);
  }

  /** The first of a link's readings that exists, with its file. */
  meantBy<T extends Reading>(readings: readonly T[]): { reading: T; file: FileRecord } | undefined {
    for (const reading of readings) {
      const { kind, target } = reading;
      const file = kind === 'page' ? this.resolve('page', target) : this.at(target);
      if (file) return { reading, file };
    }
    return undefined;
  }

  /** The files whose names differ from this one at most in case. */
  caseTwins(kind: Kind, name: string): FileRecord[] {
    return this.#db.all(`${select} WHERE kind = ? AND case_key = ?`, [kind, caseKey(name)]);
  }

  /** The paths of the files that differ from this path at most in case or Unicode form. */
  pathTwins(path: string): string[] {
    const sql = 'SELECT path FROM files WHERE path_key = ?';
    return this.#db.all<{ path: string }>(sql, [caseKey(path)]).map((file) => file.path);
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
    const key = after === '' ? low : caseKey(name);
    const rows = this.#db.all<FileRecord>(
      `${select} WHERE kind = :kind AND (case_key, files.name, path) > (:key, :name, :path)
       AND case_key < :high ORDER BY case_key, files.name, path LIMIT :limit`,
      { kind, key, high, name, path: last?.path ?? '', limit: limit + 1 },
    );
    return paged(rows, limit, (row) => row.name);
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

  hasPagesIn(format: Format): boolean {
    const sql = `SELECT 1 FROM files WHERE kind = 'page' AND path GLOB ? LIMIT 1`;
    return this.#db.get(sql, [`*.${format}`]) !== undefined;
  }

  /** How many files of a kind there are, and their size in bytes. */
  total(kind: Kind): { count: number; size: number } {
    const sql = 'SELECT count(*) AS count, total(size) AS size FROM files WHERE kind = ?';
    return this.#db.one(sql, [kind]);
  }
}

/** The bounds of the case keys under a folder. `0` is the character after `/`. */
function rangeUnder(folder: string): { low: string; high: string } {
  const key = caseKey(folder);
  return folder === '' ? { low: '', high: '\u{10ffff}' } : { low: `${key}/`, high: `${key}0` };
}
