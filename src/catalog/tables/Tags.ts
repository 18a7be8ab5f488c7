import { tagKey } from '../../markup/index.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { fileColumns, type FileRecord } from './Files.js';

/** A tag, and how many pages have it or one beneath it. */
export interface TagRecord {
  readonly name: string;
  readonly count: number;
}

// The lowest character in place of the slash puts `a/b` straight after `a`, and before `a b`.
const inOrder = `ORDER BY replace(key, '/', char(1)) LIMIT :limit OFFSET :offset`;

/** The pages' tags. A page with `garden/roses` counts as having `garden` too. */
export class Tags {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The tags that pages have typed, each before those beneath it; and if asked, those above them too. */
  list(window: Window, { withImplied = false, under = '' } = {}): Paged<TagRecord> {
    const sql = `SELECT min(name) AS name, count(*) AS count FROM tags
      WHERE :under = '' OR (key > :under || '/' AND key < :under || '0')
      GROUP BY key HAVING max(is_typed) >= :typed ${inOrder}`;
    const filter = { under: tagKey(under), typed: Number(!withImplied) };
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { ...filter, ...bounds }));
  }

  /** The pages that have a tag, by name. */
  pagesWith(tag: string, window: Window): Paged<FileRecord> {
    const sql = `SELECT ${fileColumns} FROM files WHERE id IN (SELECT id FROM tags WHERE key = :key)
      ORDER BY case_key, files.name, path LIMIT :limit OFFSET :offset`;
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { key: tagKey(tag), ...bounds }));
  }

  get isEmpty(): boolean {
    return this.#db.get('SELECT 1 FROM tags LIMIT 1') === undefined;
  }
}
