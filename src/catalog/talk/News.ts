import type { Oid } from '../../git/types.js';
import { caseKey } from '../../links/keys.js';
import type { Questions } from '../Connection.js';
import type { CommitRecord } from '../tables/History.js';
import { commentColumns, type CommentRecord } from './Comments.js';
import { proposalColumns, type ProposalRecord } from './Proposals.js';
import { pathsOfPage } from './schema.js';

/** A page or folder that a user has chosen to watch, or not to. */
export interface WatchRecord {
  readonly name: string;
  readonly isOn: 0 | 1;
  /** When, and the position of the newest commit then. */
  readonly at: number;
  readonly position: number;
}

/** What a user has read, and whether they want mail. */
export interface ReaderRecord {
  readonly readAt: number;
  readonly readPosition: number;
  readonly wantsMail: 0 | 1;
}

/** Whose news is wanted. */
export interface Interest {
  readonly user: string;
  readonly email: string;
  /** The rule keys that they watch. */
  readonly keys: readonly string[];
}

/** What is looked through: all since a time or a position, or what has these hashes and ids. */
export type Period = { readonly since: number } | { readonly ids: readonly string[] };

/** Another's change to a file. `isOwn` says that the user wrote in it before. */
export interface ChangeNews extends CommitRecord {
  readonly path: string;
  readonly pathNow: string;
  readonly isOwn: 0 | 1;
}

/** Another's comment. `isInvolved` says that the user has spoken in its thread or made its proposal. */
export interface CommentNews extends CommentRecord {
  readonly isMention: 0 | 1;
  readonly isInvolved: 0 | 1;
  readonly isOwn: 0 | 1;
}

const ownPages = `own AS MATERIALIZED (SELECT coalesce(now_path, path) AS path, min(commits.position) AS since
  FROM commits CROSS JOIN revisions USING (hash) WHERE email = :email GROUP BY 1)`;

const isWatched = (key: string): string =>
  `EXISTS (SELECT 1 FROM json_each(:keys) WHERE substr(${key}, 1, length(value)) = value)`;

const isIn = (period: Period, id: string, time: string): string =>
  'since' in period ? `${time} > :period` : `${id} IN (SELECT value FROM json_each(:period))`;

/** What may concern a user, newest first. Nothing is kept for each user but their choices. */
export class News {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  watchesOf(user: string): WatchRecord[] {
    return this.#db.all(
      'SELECT name, is_on AS isOn, at, position FROM watches WHERE user = ? ORDER BY key',
      [user],
    );
  }

  readerOf(user: string): ReaderRecord {
    const sql = `SELECT read_at AS readAt, read_position AS readPosition, wants_mail AS wantsMail FROM readers WHERE user = ?`;
    return this.#db.get(sql, [user]) ?? { readAt: 0, readPosition: 0, wantsMail: 1 };
  }

  /** The position of the newest commit, or of one so many before it. */
  lastPosition(back = 0): number {
    const sql = 'SELECT position FROM commits ORDER BY position DESC LIMIT 1 OFFSET ?';
    return this.#db.get<{ position: number }>(sql, [back])?.position ?? 0;
  }

  /** The names of all who watch anything, and the addresses of all who have written in what some commits changed. */
  concernedWith(hashes: readonly Oid[]): Set<string> {
    const changed = `SELECT coalesce(now_path, path) FROM revisions WHERE hash IN (SELECT value FROM json_each(?))`;
    const sql = `WITH changed AS MATERIALIZED (${changed}) SELECT user AS who FROM watches WHERE is_on UNION
      SELECT email FROM revisions CROSS JOIN commits USING (hash) WHERE path IN changed OR now_path IN changed`;
    return new Set(
      this.#db.all<{ who: string }>(sql, [JSON.stringify(hashes)]).map(({ who }) => who),
    );
  }

  /** Whether someone has written in the page at a path. */
  hasWritten(email: string, path: string): boolean {
    const sql = `SELECT 1 FROM revisions CROSS JOIN commits USING (hash)
      WHERE revisions.path IN ${pathsOfPage} AND coalesce(now_path, revisions.path) = :path AND email = :email LIMIT 1`;
    return this.#db.get(sql, { path, email: caseKey(email) }) !== undefined;
  }

  changes({ email, keys }: Interest, period: Period, limit: number): ChangeNews[] {
    const sql = `WITH ${ownPages}
      SELECT commits.*, revisions.path, coalesce(now_path, revisions.path) AS pathNow,
        coalesce(own.since < commits.position, 0) AS isOwn
      FROM commits CROSS JOIN revisions USING (hash) LEFT JOIN own ON own.path = coalesce(now_path, revisions.path)
      WHERE ${isIn(period, 'commits.hash', 'commits.position')} AND email != :email AND kind != 'other' AND action != 'move'
        AND (own.since < commits.position OR ${isWatched('coalesce(now_key, rule_key)')})
      ORDER BY commits.position DESC LIMIT :limit`;
    return this.#db.all(sql, {
      email: caseKey(email),
      keys: JSON.stringify(keys),
      period: valueOf(period),
      limit,
    });
  }

  comments({ user, email, keys }: Interest, period: Period, limit: number): CommentNews[] {
    const mentioning = 'SELECT id FROM mentions WHERE name = :name';
    const involving = `SELECT id FROM comments WHERE thread IN (SELECT thread FROM comments WHERE user = :user) UNION ALL
      SELECT id FROM comments WHERE proposal IN (SELECT id FROM proposals WHERE user = :user)`;
    const candidates = `${mentioning} UNION ALL ${involving} UNION ALL
      SELECT id FROM own CROSS JOIN comments ON comments.path = own.path UNION ALL
      SELECT comments.id FROM json_each(:keys) CROSS JOIN comments ON rule_key >= value AND rule_key < value || char(1114111)`;
    // Where few are asked about, or all are watched, the candidates would be the longer way.
    const narrowing =
      'since' in period && !keys.includes('p/') ? `comments.id IN (${candidates})` : `:keys != ''`;
    const sql = `WITH ${ownPages} SELECT *, id IN (${mentioning}) AS isMention, id IN (${involving}) AS isInvolved,
        coalesce(pathNow IN (SELECT path FROM own), 0) AS isOwn
      FROM (SELECT ${commentColumns} FROM comments
        WHERE ${narrowing} AND ${isIn(period, 'comments.id', 'comments.at')} AND user != :user AND text IS NOT NULL
        ORDER BY at DESC LIMIT :limit)`;
    const who = { user, name: caseKey(user), email: caseKey(email), keys: JSON.stringify(keys) };
    return this.#db.all(sql, { ...who, period: valueOf(period), limit });
  }

  /** The open proposals that another has last changed, and the user's own that another has closed. */
  proposals({ user }: Interest, period: Period, limit: number): ProposalRecord[] {
    const sql = `SELECT ${proposalColumns} FROM proposals
      WHERE ${isIn(period, 'id', 'at')} AND last_user != :user AND (state = 'open' OR user = :user)
      ORDER BY at DESC LIMIT :limit`;
    return this.#db.all(sql, { user, period: valueOf(period), limit });
  }
}

function valueOf(period: Period): number | string {
  return 'since' in period ? period.since : JSON.stringify(period.ids);
}
