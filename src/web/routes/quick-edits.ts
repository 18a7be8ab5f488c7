import { quickEdit } from '../../wiki/edit/quick-edit.js';
import { tick } from '../../wiki/edit/tick.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import { typedForm } from '../body.js';
import type { Routes } from '../context.js';
import { nameRequest, quickEditRequest, tickRequest } from '../requests.js';
import { verify } from '../verify.js';

/** The changes that need no editor: adding a few lines, and ticking a task. */
export function quickEditRoutes(router: Routes, wiki: Wiki): void {
  router.get('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.show('quickedit', await verify(nameRequest, ctx));
  });

  router.post('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'quickedit', data: await typedForm(ctx, quickEditRequest) };
    const request = await verify(quickEditRequest, ctx);
    await quickEdit(wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    ctx.seeOther(wiki.addresses.to('wiki', request.name));
  });

  router.post('/task/*name', requires('write'), async (ctx) => {
    const { name } = await tick(wiki, signed(ctx, await verify(tickRequest, ctx)));
    ctx.seeOther(wiki.addresses.to('wiki', name));
  });
}
