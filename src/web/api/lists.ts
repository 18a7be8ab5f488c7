import { z } from 'zod';
import { filters } from '../../views/filters.js';
import { backlinks } from '../../wiki/find/links.js';
import { recentChanges } from '../../wiki/find/recent.js';
import { listTags } from '../../wiki/find/tags.js';
import { searchNames } from '../../wiki/search/names.js';
import { search } from '../../wiki/search/search.js';
import { requires } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { flag, name, only, query, span, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const searchRequest = z.object({ q: query, only, exact: flag, ...window(50, 100) });
const backlinksRequest = z.object({ name, ...window(500) });
const tagsRequest = z.object(window(500));
const recentRequest = z.object({ ...span, ...window(100) });

/** Search, tags, backlinks and recent changes. */
export function listsApi(router: Routes): void {
  router.get('/api/search', requires('read'), async (ctx) => {
    const request = await verify(searchRequest, ctx);
    const { items, next, corrected } = await search(ctx.wiki, request.q, request);
    const results = items.map(({ name, title, snippet }) => ({
      name,
      title,
      snippet: String(filters.marked(snippet, 'mark')),
    }));
    ctx.body = { results, corrected, next: nextAddress(ctx, next) };
  });

  router.get('/api/names', requires('read'), async (ctx) => {
    const request = await verify(searchRequest, ctx);
    const { items, next } = await searchNames(ctx.wiki, request.q, request);
    ctx.body = { names: items.map(({ name }) => name), next: nextAddress(ctx, next) };
  });

  router.get('/api/backlinks/*name', requires('read'), async (ctx) => {
    const request = await verify(backlinksRequest, ctx);
    const { items, next } = await backlinks(ctx.wiki, request.name, request);
    ctx.body = {
      pages: items.map(({ name, title }) => ({ name, title })),
      next: nextAddress(ctx, next),
    };
  });

  router.get('/api/tags', requires('read'), async (ctx) => {
    const { items, next } = await listTags(ctx.wiki, await verify(tagsRequest, ctx));
    ctx.body = { tags: items, next: nextAddress(ctx, next) };
  });

  router.get('/api/recent', requires('read'), async (ctx) => {
    const { items, next } = await recentChanges(ctx.wiki, await verify(recentRequest, ctx));
    ctx.body = { changes: items, next: nextAddress(ctx, next) };
  });
}
