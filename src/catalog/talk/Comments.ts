import type { Oid } from '../../git/types.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import { pageOfComment, pathsOfPage } from './schema.js';

/** A comment on a page or on a proposal. */
export interface CommentRecord {
  readonly id: string;
  /** The id of the first comment in its thread, which may be its own. */
  readonly thread: string;
  readonly at: number;
  readonly user: string;
  readonly author: string;
  /** Of its page when the thread began, and now. */
  readonly path: string | null;
  readonly revision: Oid | null;
  readonly pathNow: string | null;
  readonly proposal: string | null;
  readonly isEdited: 0 | 1;
  readonly isResolved: 0 | 1;
  /** A `Quote` as JSON. */
  readonly quote: string | null;
  /** `null` once it has been removed. */
  readonly text: string | null;
}

/** What comments can be on: the page at a path, or a proposal. */
export type Topic = { readonly path: string } | { readonly proposal: string };

/** The columns of a `CommentRecord`. */
export const commentColumns = `comments.id, thread, comments.at, comments.user, comments.author, comments.path,
  comments.revision, ${pageOfComment('comments')} AS pathNow, comments.proposal, is_edited AS isEdited,
  is_resolved AS isResolved, quote, text`;

const isOn = (topic: Topic): string =>
  'path' in topic
    ? `comments.path IN ${pathsOfPage} AND ${pageOfComment('comments')} = :path`
    : 'comments.proposal = :proposal';

/** What people have said. Comments follow their page through renames. */
export class Comments {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  withId(id: string): CommentRecord | undefined {
    return this.#db.get(`SELECT ${commentColumns} FROM comments WHERE id = ?`, [id]);
  }

  /** Those that have not been removed, oldest first. */
  on(topic: Topic, window: Window): Paged<CommentRecord> {
    const sql = `SELECT ${commentColumns} FROM comments WHERE ${isOn(topic)} AND text IS NOT NULL
      ORDER BY at, id LIMIT :limit OFFSET :offset`;
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { ...topic, ...bounds }));
  }

  /** The same by threads, the open ones first. A removed comment stays where it heads others. */
  threadsOn(topic: Topic, window: Window): Paged<CommentRecord> {
    const root = (column: string): string =>
      `(SELECT ${column} FROM comments AS root WHERE root.id = comments.thread)`;
    const sql = `SELECT ${commentColumns} FROM comments WHERE ${isOn(topic)} AND (text IS NOT NULL OR
        EXISTS (SELECT 1 FROM comments AS reply WHERE reply.thread = comments.id AND reply.text IS NOT NULL))
      ORDER BY ${root('is_resolved')}, ${root('at')}, thread, at LIMIT :limit OFFSET :offset`;
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { ...topic, ...bounds }));
  }

  countOn(topic: Topic): number {
    const sql = `SELECT count(*) AS count FROM comments WHERE ${isOn(topic)} AND text IS NOT NULL`;
    return this.#db.one<{ count: number }>(sql, { ...topic }).count;
  }
}
