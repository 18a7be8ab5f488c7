import type { Remote } from '../../git/transport/Remote.js';
import type { Oid } from '../../git/types.js';
import type { Wiki } from '../Wiki.js';
import type { Side, SyncStatus } from './status.js';
import type { SyncMemory } from './SyncMemory.js';

/** What one round of sync works with. */
export interface Round {
  readonly wiki: Wiki;
  readonly remote: Remote;
  readonly memory: SyncMemory;
  readonly signal: AbortSignal;
  readonly follow: Side | undefined;
}

/** How a round ended, and with `ok`, at which commits of the wiki's branch and the talk branch. */
export interface Outcome extends SyncStatus {
  readonly commit?: Oid | undefined;
  readonly talk?: Oid | undefined;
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
