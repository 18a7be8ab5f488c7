import type { Remote } from '../../git/transport/Remote.js';
import type { Oid } from '../../git/types.js';
import { asRefusal, messageOf } from '../../support/failures.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import type { Side, SyncStatus } from './status.js';
import type { SyncMemory } from './SyncMemory.js';

/** A wiki with its remote, and the signal that stops all work between them. */
export interface Link {
  readonly wiki: Wiki;
  readonly remote: Remote;
  readonly signal: AbortSignal;
}

/** What one round of sync works with. */
export interface Round extends Link {
  readonly memory: SyncMemory;
  readonly follow: Side | undefined;
}

/** How a round ended, and with `ok`, at which commits of the wiki's branch and the talk branch. */
export interface Outcome extends SyncStatus {
  /** The remote's branch, by its full name. */
  readonly branch?: string;
  readonly commit?: Oid | undefined;
  readonly talk?: Oid | undefined;
}

/** A turn in the write queue for what comes from the remote. */
export function takingIn<T>(wiki: Wiki, task: (write: Write) => Promise<T>): Promise<T> {
  return wiki.write(task, { isSync: true });
}

/** Stops sync until an admin has chosen. */
export function askToChoose(cause: string, choices: Record<Side, string>): Outcome {
  const message = `${cause} Sync has stopped until an admin chooses, on the status page or with pwp sync --follow SIDE. With "remote", ${choices.remote}. With "wiki", ${choices.wiki}.`;
  return { state: 'conflict', message, needsChoice: true };
}

/** A branch as people call it. */
export function shortName(branch: string): string {
  return branch.replace('refs/heads/', '');
}

/** Whether the wiki only follows its remote. */
export function isReplica(wiki: Wiki): boolean {
  return wiki.settings.access.write === 'nobody';
}

/** How a round ends that has met an error. */
export function failure(error: unknown): Outcome {
  return { state: 'failing', message: messageOf(error), isOwnFault: asRefusal(error) && true };
}

/** Sync's rounds, for what runs between them. */
export interface Rounds {
  last(): Outcome;
  note(outcome: Outcome): Outcome;
  run(): Promise<Outcome>;
  /** Runs a task while no round runs but those that it starts. */
  alone<T>(task: (round: () => Promise<Outcome>) => Promise<T>): Promise<T>;
}
