import type { Pointer } from '../../git/lfs/pointer.js';
import type { Remote } from '../../git/transport/Remote.js';
import type { Gate } from '../queue/turn.js';

/** Whose history an admin can choose, when sync has stopped to ask. */
export const sides = ['remote', 'wiki'] as const;

/** One of `sides`. */
export type Side = (typeof sides)[number];

/** How things stand between the wiki and its remote. */
export interface SyncStatus {
  readonly state: 'starting' | 'syncing' | 'ok' | 'conflict' | 'failing';
  readonly message: string;
  /** In a failure that lies with this server, such as uncommitted work or a full disk. */
  readonly isOwnFault?: true | undefined;
  /** In a conflict that no proposal can hold: the branch on the remote that holds this wiki's side. */
  readonly sideBranch?: string | undefined;
  /** In a conflict that ends when an admin chooses a side. */
  readonly needsChoice?: true | undefined;
}

/** How one of several servers keeps up with the others. */
export interface Looking {
  /** Stands for all that this server has taken in or written. */
  readonly mark: string;
  /** Whether this server has all that a mark stands for, whichever server gave it. */
  hasReached(mark: string): boolean;
  /** Whether the remote has been asked within the last moments. */
  readonly isRecent: boolean;
  /** Takes in what the remote has now, and tells whether that worked in time. */
  catchUp(): Promise<boolean>;
  /** Does so in the background, unless it has been done lately. */
  refresh(): void;
}

/** What `remote.writeThrough` adds to sync. */
export interface WritingThrough extends Gate {
  readonly lookout: Looking;
  readonly remote: Remote;
  /** Sends LFS content to the remote, or refuses. */
  send(pointer: Pointer): Promise<void>;
}

/** Sync, as the rest of a server sees it. */
export interface Syncing {
  /** The remote's, without credentials. */
  readonly address: string;
  /** When both sides were last known to be equal. */
  readonly lastInStep: Date | undefined;
  readonly through: WritingThrough | undefined;
  /** How the last round ended, unless the wiki has changed since. */
  status(): Promise<SyncStatus>;
  /** Says that the wiki has changed. */
  nudge(): void;
  /** Runs a round, after any that is under way here or in another process. */
  run(follow?: Side): Promise<SyncStatus>;
  stop(): Promise<void>;
}
