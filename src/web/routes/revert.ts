import { revert, revertibleOf } from '../../wiki/edit/revert.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import type { Routes } from '../context.js';
import { revertRequest } from '../requests.js';
import { verify } from '../verify.js';

/** Reverting a change, over all its files. */
export function revertRoutes(router: Routes, wiki: Wiki): void {
  router.get('/revert/:hash', requires('write'), async (ctx) => {
    ctx.show('revert', {
      change: await revertibleOf(wiki, (await verify(revertRequest, ctx)).hash),
    });
  });

  router.post('/revert/:hash', requires('write'), async (ctx) => {
    const request = await verify(revertRequest, ctx);
    const change = await revertibleOf(wiki, request.hash);
    ctx.state.form = { name: 'revert', data: { change, summary: request.summary } };
    const { name, changed } = await revert(wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    const query = { arrival: changed ? 'reverted' : 'undone' };
    ctx.seeOther(wiki.addresses.to(name === undefined ? 'pages' : 'wiki', name, query));
  });
}
