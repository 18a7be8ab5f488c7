import { storedLinkFrom } from '../../jobs/digest.js';
import { caseKey } from '../../links/keys.js';
import type { TypedLink } from '../../links/relink.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { straysIn, type Stray } from '../sight/strays.js';
import { fileColumns, shownNameIn, type FileRecord } from './Files.js';

/** A name that links ask for and nothing has, and how many pages ask. */
export interface Wanted {
  readonly name: string;
  readonly count: number;
}

/** A page's first report marker of some name. One that is never closed has no fields. */
export interface MarkerRecord {
  /** The page's. */
  readonly name: string;
  readonly fields: readonly string[] | null;
}

const byName = 'ORDER BY case_key, files.name, files.path';
const stretch = 'LIMIT :limit OFFSET :offset';
const sourcesWhere = (condition: string): string => `SELECT ${fileColumns} FROM files
  WHERE path IN (SELECT source FROM links WHERE ${condition} UNION ALL SELECT value FROM json_each(:more))`;

/** Leaves out the stored answers of the strays. */
const isSettled = `(source, link) NOT IN (SELECT value ->> 0, value ->> 1 FROM json_each(:strays))`;

/** What pages say of one another. */
export class Links {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** What the lists below must know of, for someone who does not see the whole wiki. */
  strays(): Promise<Stray[]> {
    return straysIn(this.#db);
  }

  /** The other pages with a link that leads to a file. */
  to(path: string, window: Window, strays: readonly Stray[] = []): Paged<FileRecord> {
    const sql = `${sourcesWhere('links.path = :path')} AND path != :path ${byName} ${stretch}`;
    const more = sourcesOf(strays.filter((stray) => stray.path === path));
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { path, more, ...bounds }));
  }

  /** The links whose targets could change if names with these leaf keys came or went. */
  *under(keys: readonly string[]): Generator<{ page: FileRecord; link: TypedLink }> {
    const sql = `SELECT ${fileColumns}, link FROM links JOIN files ON files.path = source WHERE key = ?`;
    for (const key of keys) {
      for (const page of this.#db.all<FileRecord & { link: string }>(sql, [key])) {
        yield { page, link: storedLinkFrom(page.link) };
      }
    }
  }

  /** The pages with a broken link to a name, by its loose key. */
  wanting(key: string, window: Window, strays: readonly Stray[]): Paged<FileRecord> {
    const sql = `${sourcesWhere('wanted_key = :key')} ${byName} ${stretch}`;
    const more = sourcesOf(strays.filter(({ wantedKey }) => wantedKey === key));
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { key, more, ...bounds }));
  }

  /** The names that broken links ask for, most wanted first. */
  wanted(window: Window, strays: readonly Stray[]): Paged<Wanted> {
    const sql = `SELECT min(wanted) AS name, count(DISTINCT source) AS count FROM (
        SELECT source, wanted, wanted_key FROM links WHERE wanted_key IS NOT NULL AND ${isSettled} UNION ALL
        SELECT value ->> 0, value ->> 2, value ->> 3 FROM json_each(:strays) WHERE value ->> 3 IS NOT NULL
      ) GROUP BY wanted_key ORDER BY count DESC, wanted_key ${stretch}`;
    const rows = JSON.stringify(
      strays.map((each) => [each.source, each.link, each.wanted, each.wantedKey]),
    );
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { strays: rows, ...bounds }));
  }

  /** The pages that no other page links to, apart from some paths, and some names in any folder. */
  orphans(
    except: { paths: readonly string[]; leaves: readonly string[] },
    window: Window,
    strays: readonly Stray[],
  ): Paged<FileRecord> {
    const reached = strays.flatMap(({ source, path }) =>
      path === null || path === source ? [] : path,
    );
    const sql = `SELECT ${fileColumns} FROM files
      WHERE kind = 'page' AND path NOT IN (SELECT value FROM json_each(:paths))
      AND NOT EXISTS (SELECT 1 FROM json_each(:leaves) WHERE '/' || case_key GLOB '*/' || value)
      AND NOT EXISTS (SELECT 1 FROM links WHERE links.path = files.path AND source != files.path) ${byName} ${stretch}`;
    return pagedByOffset(window, (bounds) =>
      this.#db.all(sql, {
        paths: JSON.stringify([...except.paths, ...reached]),
        leaves: JSON.stringify(except.leaves),
        ...bounds,
      }),
    );
  }

  /** The markers of this name, or with none of every name, by the names of their pages. */
  markers(name: string, limit: number): MarkerRecord[] {
    // As one text, which libsql hands over several times as fast as thousands of rows.
    const { rows } = this.#db.one<{ rows: string | null }>(
      `SELECT '[' || group_concat('[' || json_quote(name) || ',' || coalesce(fields, 'null') || ']') || ']' AS rows
       FROM (SELECT ${shownNameIn('markers')} AS name, fields FROM markers
         WHERE markers.key ${name === '' ? '>' : '='} ? ORDER BY case_key, path LIMIT ?)`,
      [caseKey(name), limit],
    );
    return (JSON.parse(rows ?? '[]') as [string, string[] | null][]).map(([name, fields]) => ({
      name,
      fields,
    }));
  }
}

function sourcesOf(strays: readonly Stray[]): string {
  return JSON.stringify(strays.map(({ source }) => source));
}
