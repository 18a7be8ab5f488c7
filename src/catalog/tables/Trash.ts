import type { Oid } from '../../git/types.js';
import { looseKey } from '../../links/keys.js';
import type { Questions } from '../Connection.js';
import type { Identity, Kind } from '../identity.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';

/** A page or upload that history holds and HEAD does not. */
export interface TrashRecord extends Identity {
  readonly path: string;
  /** Its last content, and the commit that wrote it. */
  readonly blob: Oid;
  readonly revision: Oid;
  /** The commit that erased it, with that commit's author, date and summary. */
  readonly erasedIn: Oid;
  readonly author: string;
  readonly date: number;
  readonly summary: string;
}

const select = `SELECT kind, name, path, blob, revision, erased_in AS erasedIn, author, date, summary
  FROM trash JOIN commits ON hash = erased_in`;

/** What has been erased. */
export class Trash {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  named(kind: Kind, name: string): TrashRecord | undefined {
    return this.#db.get(`${select} WHERE kind = ? AND name = ?`, [kind, name.normalize('NFC')]);
  }

  /** The entry of this name, or else the newest that matches loosely. */
  resolve(kind: Kind, name: string): TrashRecord | undefined {
    const loosely = `${select} WHERE kind = ? AND loose_key = ? ORDER BY trash.position DESC LIMIT 1`;
    return this.named(kind, name) ?? this.#db.get(loosely, [kind, looseKey(name)]);
  }

  /** The entries erased since a time in seconds, last erased first. */
  list(since: number, window: Window): Paged<TrashRecord> {
    const sql = `${select} WHERE date >= :since
      ORDER BY trash.position DESC, kind, name LIMIT :limit OFFSET :offset`;
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { since, ...bounds }));
  }

  count(): number {
    return this.#db.one<{ count: number }>('SELECT count(*) AS count FROM trash').count;
  }
}
