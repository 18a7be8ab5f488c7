// What users can learn of sync, and tell it.

import { Refusal } from '../../Refusal.js';
import type { Wiki } from '../Wiki.js';
import type { Looking, Side, Syncing, SyncStatus } from './status.js';

/** How sync is doing, in a wiki that has a remote. */
export async function syncStatusOf({
  store,
  rights,
}: Wiki): Promise<(SyncStatus & Pick<Syncing, 'address' | 'lastInStep'>) | undefined> {
  const { sync } = store.chores;
  if (!sync) return undefined;
  const status = { ...(await sync.status()), address: sync.address, lastInStep: sync.lastInStep };
  const namesPages = status.state === 'conflict';
  return namesPages && rights.sight
    ? { ...status, message: 'Sync has stopped, and needs an admin.' }
    : status;
}

/** Answers the question at which sync has stopped. */
export async function followSide({ store }: Wiki, side: Side): Promise<void> {
  const { sync } = store.chores;
  if (!(await sync?.status())?.needsChoice) {
    throw new Refusal('conflict', 'Sync is not waiting for a choice. Look at the status again.');
  }
  await sync?.run(side);
}

/** How the wiki keeps up with its other servers, if it writes through. */
export function lookoutOf({ store }: Wiki): Looking | undefined {
  return store.chores.sync?.through?.lookout;
}
