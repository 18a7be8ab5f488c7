import { Upkeep } from '../git/Upkeep.js';
import { Sync } from './sync/Sync.js';
import type { Wiki } from './Wiki.js';

/** Starts what a server does unasked: repacking, and syncing with the remote. */
export function startChores(wiki: Wiki): void {
  const { repository, log, settings, store } = wiki;
  const { url } = settings.remote;
  const sync = url === undefined ? undefined : new Sync(wiki, url);
  const upkeep = repository.isReadOnly ? undefined : new Upkeep(repository, log);
  store.chores = { sync, upkeep };
  sync?.start();
  upkeep?.nudge();
}
