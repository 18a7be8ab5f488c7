import { planSwitch, switchMarkup } from '../../wiki/edit/switch-markup.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import type { Routes } from '../context.js';
import { nameRequest, switchRequest } from '../requests.js';
import { offerUndo } from '../undo.js';
import { verify } from '../verify.js';

/** Switching a page to the other markup, after a look at the result. */
export function markupRoutes(router: Routes, wiki: Wiki): void {
  router.get('/markup/*name', requires('write'), async (ctx) => {
    ctx.show('markup', await planSwitch(wiki, (await verify(nameRequest, ctx)).name));
  });

  router.post('/markup/*name', requires('write'), async (ctx) => {
    const request = await verify(switchRequest, ctx);
    const { revision } = await switchMarkup(wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    offerUndo(ctx, revision);
    ctx.seeOther(wiki.addresses.to('wiki', request.name));
  });
}
