import { planSwitch, switchMarkup } from '../../wiki/edit/switch-markup.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import { offerUndo } from '../answer/undo.js';
import type { Routes } from '../context.js';
import { nameRequest, switchRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

/** Switching a page to the other markup, after a look at the result. */
export function markupRoutes(router: Routes): void {
  router.get('/markup/*name', requires('write'), async (ctx) => {
    ctx.show('markup', await planSwitch(ctx.wiki, (await verify(nameRequest, ctx)).name));
  });

  router.post('/markup/*name', requires('write'), async (ctx) => {
    const request = await verify(switchRequest, ctx);
    const { revision } = await switchMarkup(ctx.wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    offerUndo(ctx, revision);
    ctx.seeOther(ctx.wiki.addresses.to('wiki', request.name));
  });
}
