import { quickEdit } from '../../wiki/edit/quick-edit.js';
import { tick } from '../../wiki/edit/tick.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { nameRequest, quickEditRequest, tickRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

/** The changes that need no editor: adding a few lines, and ticking a task. */
export function quickEditRoutes(router: Routes): void {
  router.get('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.show('quickedit', await verify(nameRequest, ctx));
  });

  router.post('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'quickedit', data: await typedForm(ctx, quickEditRequest) };
    const request = await verify(quickEditRequest, ctx);
    await quickEdit(ctx.wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    ctx.seeOther(ctx.wiki.addresses.to('wiki', request.name));
  });

  router.post('/task/*name', requires('write'), async (ctx) => {
    const { name } = await tick(ctx.wiki, signed(ctx, await verify(tickRequest, ctx)));
    ctx.seeOther(ctx.wiki.addresses.to('wiki', name));
  });
}
