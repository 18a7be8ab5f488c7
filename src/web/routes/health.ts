import type { SyncStatus } from '../../wiki/sync/Sync.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { may, requires } from '../access.js';
import type { Context, Routes } from '../context.js';

/** For monitors: 200 as long as the wiki can be read, with how its sync is doing. */
export function healthRoutes(router: Routes, wiki: Wiki): void {
  router.get('/healthz', requires('nothing'), async (ctx) => {
    await wiki.tables();
    const { sync } = wiki;
    const isTroubled = sync?.status.state === 'conflict' || sync?.status.state === 'failing';
    ctx.body = {
      status: isTroubled ? 'degraded' : 'ok',
      sync: sync && {
        ...sync.status,
        message: mayKnowWhy(ctx, sync.status) ? sync.status.message : undefined,
        lastInStep: sync.lastInStep ?? null,
      },
    };
  });
}

/** A conflict's message names pages, and a failure's can name the server's own files. */
function mayKnowWhy(ctx: Context, { state }: SyncStatus): boolean {
  return may(ctx, state === 'failing' ? 'admin' : 'read');
}
