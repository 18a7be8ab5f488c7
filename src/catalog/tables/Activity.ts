import type { Questions } from '../Connection.js';
import type { Identity } from '../identity.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import type { Action, CommitRecord } from './History.js';

/** Which commits are wanted. */
export interface Filter {
  /** In seconds since 1970. */
  readonly since: number;
  readonly withMinor: boolean;
}

/** A commit, with the first few pages and uploads that it changed, and how many there are. */
export interface ChangeRecord extends CommitRecord {
  readonly files: readonly (Identity & {
    readonly action: Action;
    readonly title: string | null;
  })[];
  readonly fileCount: number;
}

/** How much history there is. The dates are in seconds since 1970. */
export interface Extent {
  readonly commits: number;
  readonly authors: number;
  readonly first: number | null;
  readonly last: number | null;
}

const filesShown = 10;
const changesIn = (hash: string): string =>
  `FROM revisions WHERE revisions.hash = ${hash} AND kind != 'other' AND action != 'move'`;

/** What has happened in the wiki as a whole. */
export class Activity {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The commits that changed a page or upload, newest first. */
  recent({ since, withMinor }: Filter, window: Window): Paged<ChangeRecord> {
    const commits = `SELECT *, (SELECT count(*) ${changesIn('commits.hash')}) AS fileCount FROM commits
      WHERE position >= :since * 1000 AND date >= :since AND minor <= :minor
      AND EXISTS (SELECT 1 ${changesIn('commits.hash')})
      ORDER BY position DESC, hash DESC LIMIT :limit OFFSET :offset`;
    const files = `SELECT kind, name, action, (SELECT title FROM files WHERE files.path = revisions.path) AS title
      ${changesIn('?')} ORDER BY path LIMIT ${filesShown}`;
    return pagedByOffset(window, (bounds) =>
      this.#db
        .all<ChangeRecord>(commits, { since, minor: Number(withMinor), ...bounds })
        .map((commit) => ({ ...commit, files: this.#db.all(files, [commit.hash]) })),
    );
  }

  extent(): Extent {
    return this.#db.one(
      `SELECT count(*) AS commits, count(DISTINCT author) AS authors,
       min(date) AS first, max(date) AS last FROM commits`,
    );
  }
}
