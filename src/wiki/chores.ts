import { Upkeep } from '../git/Upkeep.js';
import { Courier } from './courier/Courier.js';
import type { PostOffice } from './courier/Mailer.js';
import type { Delivering } from './courier/status.js';
import { Sync } from './sync/Sync.js';
import type { Wiki } from './Wiki.js';

/** Starts what a server does unasked: repacking, syncing with the remote, and sending mail and webhooks. */
export async function startChores(wiki: Wiki, office: PostOffice): Promise<void> {
  const { repository, log, settings, store } = wiki;
  const { url } = settings.remote;
  const courier = await Courier.start(wiki, office);
  const sync = url === undefined ? undefined : new Sync(wiki, url);
  const upkeep = repository.isReadOnly ? undefined : new Upkeep(repository, log);
  store.chores = { sync, upkeep, courier };
  sync?.start();
  upkeep?.nudge();
}

/** How mail and webhooks have fared, in a wiki that sends any. */
export function deliveriesOf({ store }: Wiki): ReturnType<Delivering['report']> | undefined {
  return store.chores.courier?.report();
}
