import { folderPages } from '../../links/claims.js';
import { caseKey } from '../../links/keys.js';
import { foldersAbove, segmentsOf, within } from '../../links/paths.js';
import type { Parameters, Questions } from '../Connection.js';
import { rangeUnder } from './Files.js';

/** A page, as the tree needs it. */
export interface Leaf {
  readonly name: string;
  readonly path: string;
  readonly title: string | null;
  /** The number that its front matter gives it among its neighbours. */
  readonly rank: number | null;
}

/** All that decides one level of the tree. */
export interface Contents {
  /** Those directly in the folder, and those that could stand for a folder in it. Of namesakes, the better is first. */
  readonly pages: readonly Leaf[];
  /** The folders in it, each with the number of pages anywhere beneath. */
  readonly folders: readonly { readonly name: string; readonly count: number }[];
  /** The lines of its `.order`. */
  readonly order: readonly string[];
  /** The pages that a `SUMMARY.md` here or above lists, in its order and with its words. */
  readonly chapters: readonly { readonly name: string; readonly label: string }[];
}

/** How the pages are arranged. */
export class Folders {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** Stays the same for as long as no page's name, title or order changes. */
  shape(): string {
    return this.#db.get<{ since: string }>('SELECT since FROM shape')?.since ?? '';
  }

  contentsOf(folder: string): Contents {
    const range = rangeUnder(folder.toWellFormed());
    const key = caseKey(folder.toWellFormed());
    const folders = this.#foldersIn(folder);
    const indexes = folders.flatMap(({ name }) =>
      folderPages.map((leaf) => within(caseKey(name), leaf)),
    );
    return {
      pages: this.#list(
        `json_object('name', name, 'path', path, 'title', title, 'rank', rank)`,
        `SELECT name, path, title, rank, precedence FROM files WHERE folder_key = :key
         UNION ALL SELECT name, files.path, title, rank, precedence FROM json_each(:indexes)
           CROSS JOIN files ON kind = 'page' AND case_key = value
         ORDER BY name, precedence DESC`,
        { key, indexes: JSON.stringify(indexes) },
      ),
      folders,
      order: this.#list(
        'value',
        'SELECT value FROM orders, json_each(entries) WHERE folder = ? AND NOT is_summary',
        [key],
      ),
      chapters: this.#list(
        `json_object('name', name, 'label', label)`,
        `SELECT files.name, entry.value ->> 1 AS label FROM orders, json_each(entries) AS entry
         CROSS JOIN files ON files.path =
           (SELECT path FROM links WHERE source = orders.path AND link = entry.value ->> 0)
         WHERE is_summary AND folder IN (SELECT value FROM json_each(:above))
         AND case_key > :low AND case_key < :high ORDER BY length(folder) DESC, entry.key`,
        { ...range, above: JSON.stringify(foldersAbove(within(key, 'page'))) },
      ),
    };
  }

  #foldersIn(folder: string): Contents['folders'] {
    const beneath = this.#list<[page: string, count: number]>(
      'json_array((SELECT name FROM files WHERE id = first), count)',
      `SELECT min(id) AS first, count(*) AS count FROM files
       WHERE folder_key > :low AND folder_key < :high GROUP BY folder_key`,
      rangeUnder(folder.toWellFormed()),
    );
    const folders = new Map<string, { name: string; count: number }>();
    for (const [page, count] of beneath) {
      const name = page.split('/', segmentsOf(folder).length + 1).join('/');
      const known = folders.get(caseKey(name)) ?? { name, count: 0 };
      folders.set(caseKey(name), { ...known, count: known.count + count });
    }
    return [...folders.values()];
  }

  /** Thousands of rows cost far less as one text. */
  #list<Row>(row: string, query: string, parameters: Parameters): Row[] {
    return JSON.parse(
      this.#db.text(`SELECT json_group_array(${row}) FROM (${query})`, parameters),
    ) as Row[];
  }
}
