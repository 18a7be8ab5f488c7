import { z } from 'zod';
import { filters } from '../../views/filters.js';
import { backlinks } from '../../wiki/find/links.js';
import { listTags } from '../../wiki/find/tags.js';
import { searchNames } from '../../wiki/search/names.js';
import { search } from '../../wiki/search/search.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { flag, name, only, query, window } from '../request/parameters.js';
import { next, titled } from './answers.js';
import { call } from './call.js';

const searchRequest = z.object({ q: query, only, exact: flag, ...window(50, 100) });
const backlinksRequest = z.object({ name, ...window(500) });
const tagsRequest = z.object(window(500));

const found = z.object({
  results: z.array(titled.extend({ snippet: z.string() })),
  corrected: z.string().optional(),
  next,
});
const tags = z.object({ tags: z.array(z.object({ name: z.string(), count: z.int() })), next });

/** Search, tags and backlinks. */
export function listsApi(router: Routes): void {
  call(
    router,
    'GET /api/search',
    { summary: 'Search names, titles and text', needs: 'read', takes: searchRequest, gives: found },
    async (ctx, request) => {
      const { items, next, corrected } = await search(ctx.wiki, request.q, request);
      const results = items.map(({ name, title, snippet }) => ({
        name,
        title,
        snippet: String(filters.marked(snippet, 'mark')),
      }));
      return { results, corrected, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/names',
    {
      summary: 'Complete a name',
      needs: 'read',
      takes: searchRequest,
      gives: z.object({ names: z.array(z.string()), next }),
    },
    async (ctx, request) => {
      const { items, next } = await searchNames(ctx.wiki, request.q, request);
      return { names: items.map(({ name }) => name), next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/backlinks/*name',
    {
      summary: 'List the pages that link to a name',
      needs: 'read',
      takes: backlinksRequest,
      gives: z.object({ pages: z.array(titled), next }),
    },
    async (ctx, request) => {
      const { items, next } = await backlinks(ctx.wiki, request.name, request);
      return {
        pages: items.map(({ name, title }) => ({ name, title })),
        next: nextAddress(ctx, next),
      };
    },
  );

  call(
    router,
    'GET /api/tags',
    { summary: 'List the tags', needs: 'read', takes: tagsRequest, gives: tags },
    async (ctx, request) => {
      const { items, next } = await listTags(ctx.wiki, request);
      return { tags: items, next: nextAddress(ctx, next) };
    },
  );
}
