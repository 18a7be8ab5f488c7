import { Upkeep } from '../git/Upkeep.js';
import { Courier } from './courier/Courier.js';
import type { PostOffice } from './courier/Mailer.js';
import type { Delivering } from './courier/status.js';
import { Sync } from './sync/Sync.js';
import type { Wiki } from './Wiki.js';

/** Starts syncing, if there is a remote. A server that joins others with an empty disk waits for their pages. */
export async function startSync(wiki: Wiki): Promise<void> {
  const { url } = wiki.settings.remote;
  if (url === undefined) return;
  const sync = new Sync(wiki, url);
  wiki.store.chores = { sync };
  if (sync.through && (await wiki.repository.head()).commit === undefined) await sync.run();
  sync.start();
}

/** Starts the rest of what a server does unasked: repacking, and sending mail and webhooks. */
export async function startChores(wiki: Wiki, office: PostOffice): Promise<void> {
  const { repository, log, store } = wiki;
  const courier = await Courier.start(wiki, office);
  const upkeep = repository.isReadOnly ? undefined : new Upkeep(repository, log);
  store.chores = { ...store.chores, upkeep, courier };
  upkeep?.nudge();
}

/** How mail and webhooks have fared, in a wiki that sends any. */
export function deliveriesOf({ store }: Wiki): ReturnType<Delivering['report']> | undefined {
  return store.chores.courier?.report();
}
