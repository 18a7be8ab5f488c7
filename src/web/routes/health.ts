import { unwrittenFiles } from '../../wiki/doctor/working-tree.js';
import type { SyncStatus } from '../../wiki/sync/round.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { may, requires } from '../access.js';
import type { Context, Routes } from '../context.js';

/** For monitors: 200 as long as the wiki can be read, with how its sync and its folder are doing. */
export function healthRoutes(router: Routes, wiki: Wiki): void {
  router.get('/healthz', requires('nothing'), async (ctx) => {
    await wiki.tables();
    const sync = await wiki.sync?.status();
    const [unwritten] = unwrittenFiles(wiki);
    const isTroubled = sync?.state === 'conflict' || sync?.state === 'failing' || unwritten;
    ctx.body = {
      status: isTroubled ? 'degraded' : 'ok',
      checkout: unwritten && {
        state: 'failing',
        message: may(ctx, 'admin') ? unwritten.text : 'A file could not be checked out.',
      },
      sync: sync && {
        ...sync,
        message: mayKnowWhy(ctx, sync) ? sync.message : undefined,
        lastInStep: wiki.sync?.lastInStep ?? null,
      },
    };
  });
}

/** A conflict's message names pages, and a failure's can name the server's own files. */
function mayKnowWhy(ctx: Context, { state }: SyncStatus): boolean {
  return may(ctx, state === 'failing' ? 'admin' : 'read');
}
