import type { Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import type { Questions } from '../Connection.js';
import type { Identity } from '../identity.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import type { Action, CommitRecord } from './History.js';

/** Which commits are wanted. */
export interface Filter {
  /** In seconds since 1970. */
  readonly since: number;
  readonly until: number;
  readonly withMinor: boolean;
  /** Any part of the name, in any case. */
  readonly author: string;
  /** With its own page and its uploads. `''` is the whole wiki. */
  readonly folder: string;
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
  `FROM revisions WHERE revisions.hash = ${hash} AND kind != 'other' AND action != 'move'
   AND (:folder = '' OR (name || '/') GLOB :folder || '/*')`;

/** What has happened in the wiki as a whole. */
export class Activity {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The commits that changed a page or upload, newest first. */
  recent({ since, until, withMinor, ...typed }: Filter, window: Window): Paged<ChangeRecord> {
    const [author, folder] = [inAnyCase(typed.author), inAnyCase(typed.folder)];
    const commits = `SELECT *, (SELECT count(*) ${changesIn('commits.hash')}) AS fileCount FROM commits
      WHERE position >= :since * 1000 AND date BETWEEN :since AND :until AND minor <= :minor
      AND author GLOB '*' || :author || '*' AND EXISTS (SELECT 1 ${changesIn('commits.hash')})
      ORDER BY position DESC, hash DESC LIMIT :limit OFFSET :offset`;
    const files = `SELECT kind, name, action, (SELECT title FROM files WHERE files.path = revisions.path) AS title
      ${changesIn(':hash')} ORDER BY path LIMIT ${filesShown}`;
    return pagedByOffset(window, (bounds) =>
      this.#db
        .all<ChangeRecord>(commits, {
          since,
          until,
          author,
          folder,
          minor: Number(withMinor),
          ...bounds,
        })
        .map((commit) => ({
          ...commit,
          files: this.#db.all(files, { hash: commit.hash, folder }),
        })),
    );
  }

  /** The full names of the first pages and uploads that a commit changed. */
  namesChangedBy(hash: Oid, limit: number): string[] {
    const sql = `SELECT kind, name ${changesIn(':hash')} ORDER BY path LIMIT :limit`;
    return this.#db.all<Identity>(sql, { hash, folder: '', limit }).map(fullNameOf);
  }

  extent(): Extent {
    return this.#db.one(
      `SELECT count(*) AS commits, count(DISTINCT author) AS authors,
       min(date) AS first, max(date) AS last FROM commits`,
    );
  }
}

/** A `GLOB` pattern for a text. `LIKE` knows the cases of ASCII alone. */
function inAnyCase(text: string): string {
  const letters = text.toWellFormed().replaceAll('\0', ' ').normalize('NFC');
  return letters.replace(/[\p{LC}*?[]/gu, (sign) => {
    const cases = [sign, sign.toLowerCase(), sign.toUpperCase()].filter(
      ({ length }) => length === sign.length,
    );
    return `[${cases.join('')}]`;
  });
}
