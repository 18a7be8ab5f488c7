import { z } from 'zod';
import { listPages } from '../../wiki/listing.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { window } from '../parameters.js';
import { verify } from '../verify.js';

const indexRequest = z.object(window(500));

/** Finding one's way. */
export function listRoutes(router: Routes, wiki: Wiki): void {
  router.get('/pages', requires('read'), async (ctx) => {
    ctx.show('pages', await listPages(wiki, await verify(indexRequest, ctx)));
  });
}
