import { z } from 'zod';
import { excerptOf } from '../../wiki/read/excerpt.js';
import { matchesWhileTyping } from '../../wiki/search/search.js';
import { levelOf } from '../../wiki/tree/place.js';
import { requires } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { name, optional, query, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const treeRequest = z.object({ folder: name.default(''), ...window(200) });
const switcherRequest = z.object({ q: query });
const excerptRequest = z.object({ name, anchor: optional(name) });

/** What a reader's screen asks for: branches of the tree, the switcher's matches, and previews of links. */
export function readingApi(router: Routes): void {
  router.get('/api/tree', requires('read'), async (ctx) => {
    const request = await verify(treeRequest, ctx);
    const { items, next, count } = await levelOf(ctx.wiki, request.folder, request);
    ctx.body = { entries: items, count, next: nextAddress(ctx, next) };
  });

  router.get('/api/switcher', requires('read'), async (ctx) => {
    const { q } = await verify(switcherRequest, ctx);
    const { pages, results } = await matchesWhileTyping(ctx.wiki, q);
    ctx.body = {
      pages: pages.map(({ name, title }) => ({ name, title })),
      results: results.map(({ name, title, snippet, section, marks }) => ({
        name,
        title,
        snippet,
        section,
        marks,
      })),
    };
  });

  router.get('/api/excerpt/*name', requires('read'), async (ctx) => {
    const request = await verify(excerptRequest, ctx);
    ctx.body = await excerptOf(ctx.wiki, request.name, request.anchor);
  });
}
