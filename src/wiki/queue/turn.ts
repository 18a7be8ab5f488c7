import type { Tables } from '../../catalog/tables/Tables.js';
import type { Step } from '../../git/Folder.js';
import type { Head } from '../../git/refs/HeadReader.js';
import type { RefMove } from '../../git/refs/TalkRefs.js';
import type { Repository } from '../../git/Repository.js';
import type { Oid } from '../../git/types.js';

/** What changes as one: the wiki's branch, or the talk branch and refs of proposals, or both. */
export interface Moves {
  readonly commit?: Oid;
  readonly refs?: readonly RefMove[] | undefined;
}

/** What a task in the write queue is given. */
export interface Turn {
  readonly repository: Repository;
  readonly head: Head;
  readonly tables: Tables;
  /** Writes a commit on HEAD, and moves the branch there. */
  readonly commit: (step: Step) => Promise<Oid>;
  readonly move: (moves: Moves) => Promise<void>;
}

/** What runs in a turn. After a lost race it runs again, so it must change nothing but by its turn. */
export type Task<T> = (turn: Turn) => Promise<T>;

/** Has the remote take some moves, which start from a HEAD. */
export type Publish = (from: Head, moves: Moves) => Promise<void>;

/** Under `remote.writeThrough`, what every write passes. */
export interface Gate {
  /** Runs an attempt in step with the remote, and again for as long as another server is quicker. */
  pass<T>(attempt: (publish: Publish) => Promise<T>): Promise<T>;
}
