import { copy, rename } from '../../wiki/edit/rename.js';
import { describe } from '../../wiki/find/listing.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import { typedForm } from '../body.js';
import type { Routes } from '../context.js';
import { moveRequest, nameRequest } from '../requests.js';
import { verify } from '../verify.js';

/** Renaming and copying, which share a form. */
export function renameRoutes(router: Routes, wiki: Wiki): void {
  for (const [action, move] of Object.entries({ rename, copy })) {
    router.get(`/${action}/*name`, requires('write'), async (ctx) => {
      const { name } = await describe(wiki, (await verify(nameRequest, ctx)).name);
      ctx.show('rename', { action, name, to: name });
    });

    router.post(`/${action}/*name`, requires('write'), async (ctx) => {
      ctx.state.form = { name: 'rename', data: { ...(await typedForm(ctx, moveRequest)), action } };
      const request = await verify(moveRequest, ctx);
      const moved = await move(wiki, { ...signed(ctx, request), to: request.to.trim() });
      rememberAuthor(ctx, request.author);
      ctx.seeOther(wiki.addresses.to('wiki', moved.name));
    });
  }
}
