import { statusOf } from '../../wiki/find/status.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';

/** The wiki in figures. */
export function statusRoutes(router: Routes, wiki: Wiki): void {
  router.get('/status', requires('read'), async (ctx) => {
    ctx.show('status', await statusOf(wiki));
  });
}
