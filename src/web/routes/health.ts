import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';

/** For monitors: 200 as long as the wiki can be read. */
export function healthRoutes(router: Routes, wiki: Wiki): void {
  router.get('/healthz', requires('nothing'), async (ctx) => {
    await wiki.tables();
    ctx.body = { status: 'ok' };
  });
}
