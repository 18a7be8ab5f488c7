import type { Oid } from '../../git/types.js';
import type { Questions } from '../Connection.js';
import { pagedByOffset, type Paged, type Window } from '../paging.js';
import type { Proposed } from './events.js';
import { pathsOfPage, placeOfProposed } from './schema.js';

/** What has become of a proposal. */
export type ProposalState = 'open' | 'accepted' | 'declined';

/** A proposal, as lists have it. */
export interface ProposalRecord {
  readonly id: string;
  readonly state: ProposalState;
  readonly opened: number;
  /** The account that opened it, or `''`. */
  readonly user: string;
  readonly author: string;
  readonly title: string;
  readonly head: Oid;
  /** When it was last revised, or closed; and by whom. */
  readonly at: number;
  readonly lastUser: string;
  readonly lastBy: string;
  /** The commit that took it into the wiki. */
  readonly revision: Oid | null;
}

/** The columns of a `ProposalRecord`. */
export const proposalColumns = `id, state, opened, user, author, title, head, at, last_user AS lastUser,
  last_by AS lastBy, revision`;

const select = `SELECT ${proposalColumns} FROM proposals`;

/** Changes that wait for a review, or have had one. */
export class Proposals {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  withId(id: string): (ProposalRecord & { proposed: Proposed }) | undefined {
    const row = this.#db.get<ProposalRecord & { proposed: string }>(
      `SELECT ${proposalColumns}, proposed FROM proposals WHERE id = ?`,
      [id],
    );
    return row && { ...row, proposed: JSON.parse(row.proposed) as Proposed };
  }

  /** Newest first. */
  list(state: ProposalState, window: Window): Paged<ProposalRecord> {
    const sql = `${select} WHERE state = :state ORDER BY opened DESC LIMIT :limit OFFSET :offset`;
    return pagedByOffset(window, (bounds) => this.#db.all(sql, { state, ...bounds }));
  }

  /** The first open ones that would change the file at a path. */
  openOn(path: string, limit: number): ProposalRecord[] {
    const touching = `SELECT proposal FROM proposed_paths AS own
      WHERE own.path IN ${pathsOfPage} AND ${placeOfProposed('own')} = :path`;
    return this.#db.all(
      `${select} WHERE id IN (${touching}) AND +state = 'open' ORDER BY opened LIMIT :limit`,
      { path, limit },
    );
  }

  /** A user's open ones, newest first. */
  openBy(user: string): (ProposalRecord & { topic: string | null })[] {
    const sql = `SELECT ${proposalColumns}, topic FROM proposals WHERE user = ? AND state = 'open' ORDER BY opened DESC`;
    return this.#db.all(sql, [user]);
  }

  get areAnyOpen(): boolean {
    return this.#db.get(`SELECT 1 FROM proposals WHERE state = 'open' LIMIT 1`) !== undefined;
  }

  /** The paths that one touches, as they were and as they are. */
  pathsOf(id: string): string[] {
    const sql = `SELECT path FROM proposed_paths WHERE proposal = :id UNION
      SELECT ${placeOfProposed('own')} FROM proposed_paths AS own WHERE proposal = :id`;
    return this.#db.all<{ path: string }>(sql, { id }).map(({ path }) => path);
  }

  /** What the ref of each should hold, and what that builds on. */
  heads(): { id: string; head: Oid; base: Oid | null }[] {
    return this.#db.all(`SELECT id, head, proposed ->> 'base' AS base FROM proposals`);
  }

  /** When the latest event of any kind happened. */
  get lastEventAt(): number {
    return this.#db.one<{ at: number | null }>('SELECT max(at) AS at FROM main.events').at ?? 0;
  }
}
