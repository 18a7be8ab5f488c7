import { z } from 'zod';
import { backlinks, orphans, wanted } from '../../wiki/find/links.js';
import { recentChanges } from '../../wiki/find/recent.js';
import { exactMatch } from '../../wiki/search/names.js';
import { search } from '../../wiki/search/search.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { flag, name, only, query, span, window } from '../parameters.js';
import { verify } from '../verify.js';

const searchRequest = z.object({ q: query, only, exact: flag, go: flag, ...window(20, 100) });
const recentRequest = z.object({ ...span, ...window(50) });
const backlinksRequest = z.object({ name, ...window(500) });
const listRequest = z.object(window(500));

/** Finding one's way. */
export function listRoutes(router: Routes, wiki: Wiki): void {
  router.get('/search', requires('read'), async (ctx) => {
    const request = await verify(searchRequest, ctx);
    const exact = request.go ? await exactMatch(wiki, request.q, request) : undefined;
    if (exact !== undefined) ctx.redirect(wiki.addresses.to('wiki', exact, { arrival: 'name' }));
    else ctx.show('search', { ...request, ...(await search(wiki, request.q, request)) });
  });

  router.get('/recent', requires('read'), async (ctx) => {
    const request = await verify(recentRequest, ctx);
    ctx.show('recent', { ...request, ...(await recentChanges(wiki, request)) });
  });

  router.get('/backlinks/*name', requires('read'), async (ctx) => {
    const request = await verify(backlinksRequest, ctx);
    ctx.show('backlinks', await backlinks(wiki, request.name, request));
  });

  router.get('/wanted', requires('read'), async (ctx) => {
    ctx.show('wanted', await wanted(wiki, await verify(listRequest, ctx)));
  });

  router.get('/orphans', requires('read'), async (ctx) => {
    ctx.show('orphans', await orphans(wiki, await verify(listRequest, ctx)));
  });
}
