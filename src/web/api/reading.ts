import { z } from 'zod';
import { excerptOf } from '../../wiki/read/excerpt.js';
import { matchesWhileTyping } from '../../wiki/search/search.js';
import { levelOf } from '../../wiki/tree/place.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { name, optional, query, window } from '../request/parameters.js';
import { next, titled } from './answers.js';
import { call } from './call.js';

const treeRequest = z.object({ folder: name.default(''), ...window(200) });
const switcherRequest = z.object({ q: query });
const excerptRequest = z.object({ name, anchor: optional(name) });

const entry = z.object({
  name: z.string(),
  title: z.string(),
  page: z.string().optional(),
  hasChildren: z.boolean(),
});
const level = z.object({ entries: z.array(entry), count: z.int(), next });
const result = titled.extend({
  snippet: z.array(z.object({ text: z.string(), marked: z.boolean() })),
  section: z.object({ id: z.string(), text: z.string(), level: z.int() }).optional(),
  marks: z.string(),
});
const matches = z.object({ pages: z.array(titled), results: z.array(result) });
const excerpt = z.object({ title: z.string(), section: z.string().optional(), text: z.string() });

/** What a reader's screen asks for: branches of the tree, the switcher's matches, and previews of links. */
export function readingApi(router: Routes): void {
  call(
    router,
    'GET /api/tree',
    { summary: 'List one level of the page tree', needs: 'read', takes: treeRequest, gives: level },
    async (ctx, request) => {
      const { items, next, count } = await levelOf(ctx.wiki, request.folder, request);
      return { entries: items, count, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/switcher',
    {
      summary: 'Match words that are still being typed',
      needs: 'read',
      takes: switcherRequest,
      gives: matches,
    },
    async (ctx, { q }) => {
      const { pages, results } = await matchesWhileTyping(ctx.wiki, q);
      return {
        pages: pages.map(({ name, title }) => ({ name, title })),
        results: results.map(({ name, title, snippet, section, marks }) => ({
          name,
          title,
          snippet,
          section,
          marks,
        })),
      };
    },
  );

  call(
    router,
    'GET /api/excerpt/*name',
    {
      summary: 'Read the first words of a page or section',
      needs: 'read',
      takes: excerptRequest,
      gives: excerpt,
    },
    (ctx, request) => excerptOf(ctx.wiki, request.name, request.anchor),
  );
}
