import { z } from 'zod';
import { backlinks, orphans, wanted } from '../../wiki/find/links.js';
import { recentChanges } from '../../wiki/find/recent.js';
import { exactMatch } from '../../wiki/search/names.js';
import { search } from '../../wiki/search/search.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { flag, name, only, query, span, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const searchRequest = z.object({ q: query, only, exact: flag, go: flag, ...window(20, 100) });
const recentRequest = z.object({ ...span, ...window(50) });
const backlinksRequest = z.object({ name, ...window(500) });
const listRequest = z.object(window(500));

/** Finding one's way. */
export function listRoutes(router: Routes): void {
  router.get('/search', requires('read'), async (ctx) => {
    const request = await verify(searchRequest, ctx);
    const exact = request.go ? await exactMatch(ctx.wiki, request.q, request) : undefined;
    if (exact !== undefined) {
      ctx.redirect(ctx.wiki.addresses.to('wiki', exact, { arrival: 'name' }));
    } else ctx.show('search', { ...request, ...(await search(ctx.wiki, request.q, request)) });
  });

  router.get('/recent', requires('read'), async (ctx) => {
    const request = await verify(recentRequest, ctx);
    ctx.show('recent', { ...request, ...(await recentChanges(ctx.wiki, request)) });
  });

  router.get('/backlinks/*name', requires('read'), async (ctx) => {
    const request = await verify(backlinksRequest, ctx);
    ctx.show('backlinks', await backlinks(ctx.wiki, request.name, request));
  });

  router.get('/wanted', requires('read'), async (ctx) => {
    ctx.show('wanted', await wanted(ctx.wiki, await verify(listRequest, ctx)));
  });

  router.get('/orphans', requires('read'), async (ctx) => {
    ctx.show('orphans', await orphans(ctx.wiki, await verify(listRequest, ctx)));
  });
}
