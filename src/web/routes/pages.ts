import { z } from 'zod';
import { listPages } from '../../wiki/listing.js';
import { startPageName, viewPage } from '../../wiki/view.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Context, Routes } from '../context.js';
import { flag, name, revision, window } from '../parameters.js';
import { verify } from '../verify.js';

const startRequest = z.object(window(500));
const viewRequest = z.object({ name, rev: revision, merged: flag });

/** Reading a page. */
export function pageRoutes(router: Routes, wiki: Wiki): void {
  async function showPage(ctx: Context, request: z.infer<typeof viewRequest>): Promise<void> {
    const page = await viewPage(wiki, request.name, request.rev);
    if (page.kind === 'page') ctx.show('page', { page, name: page.name, merged: request.merged });
    else if (page.renamedTo === undefined) ctx.show('missing', page, 404);
    else ctx.redirect(wiki.addresses.to('wiki', page.renamedTo));
  }

  router.get(['/', '/wiki'], requires('read'), async (ctx) => {
    const start = await startPageName(wiki);
    if (start === undefined)
      ctx.show('pages', await listPages(wiki, await verify(startRequest, ctx)));
    else await showPage(ctx, { name: start, rev: undefined, merged: false });
  });

  router.get('/wiki/*name', requires('read'), async (ctx) => {
    await showPage(ctx, await verify(viewRequest, ctx));
  });
}
