import type { Wiki } from '../../wiki/Wiki.js';
import { may, requires } from '../access.js';
import type { Routes } from '../context.js';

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
        // It can name pages.
        message: may(ctx, 'read') ? sync.status.message : undefined,
        lastInStep: sync.lastInStep ?? null,
      },
    };
  });
}
