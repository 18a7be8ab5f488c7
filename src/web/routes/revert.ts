import { revert, revertibleOf } from '../../wiki/edit/revert.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { revertRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

/** Reverting a change, over all its files. */
export function revertRoutes(router: Routes): void {
  router.get('/revert/:hash', requires('write'), async (ctx) => {
    ctx.show('revert', {
      change: await revertibleOf(ctx.wiki, (await verify(revertRequest, ctx)).hash),
    });
  });

  router.post('/revert/:hash', requires('write'), async (ctx) => {
    const request = await verify(revertRequest, ctx);
    const change = await revertibleOf(ctx.wiki, request.hash);
    ctx.state.form = { name: 'revert', data: { change, summary: request.summary } };
    const { name, changed } = await revert(ctx.wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    const query = { arrival: changed ? 'reverted' : 'undone' };
    ctx.seeOther(ctx.wiki.addresses.to(name === undefined ? 'pages' : 'wiki', name, query));
  });
}
