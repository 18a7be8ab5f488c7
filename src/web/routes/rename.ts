import { moveFolder } from '../../wiki/edit/move.js';
import { copy, rename } from '../../wiki/edit/rename.js';
import { countBeneath, describe } from '../../wiki/find/listing.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import { typedForm } from '../body.js';
import type { Routes } from '../context.js';
import { folderMoveRequest, moveRequest, nameRequest } from '../requests.js';
import { offerUndo } from '../undo.js';
import { verify } from '../verify.js';

/** Renaming and copying, which share a form; and moving a folder. */
export function renameRoutes(router: Routes, wiki: Wiki): void {
  for (const [action, move] of Object.entries({ rename, copy })) {
    router.get(`/${action}/*name`, requires('write'), async (ctx) => {
      const { name } = await describe(wiki, (await verify(nameRequest, ctx)).name);
      ctx.show('rename', {
        action,
        name,
        to: name,
        withSubpages: true,
        subpages: await countBeneath(wiki, name),
      });
    });

    router.post(`/${action}/*name`, requires('write'), async (ctx) => {
      const typed = await typedForm(ctx, moveRequest);
      const subpages = await countBeneath(wiki, typed.name ?? '');
      ctx.state.form = { name: 'rename', data: { ...typed, action, subpages } };
      const request = await verify(moveRequest, ctx);
      const moved = await move(wiki, { ...signed(ctx, request), to: request.to.trim() });
      rememberAuthor(ctx, request.author);
      if (move === rename) offerUndo(ctx, moved.revision);
      ctx.seeOther(wiki.addresses.to('wiki', moved.name));
    });
  }

  router.get('/move/*from', requires('write'), async (ctx) => {
    const { from } = await verify(folderMoveRequest.pick({ from: true }), ctx);
    ctx.show('move', { from, to: from });
  });

  router.post('/move/*from', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'move', data: await typedForm(ctx, folderMoveRequest) };
    const request = await verify(folderMoveRequest, ctx);
    const { name, revision } = await moveFolder(wiki, {
      ...signed(ctx, request),
      to: request.to.trim(),
    });
    offerUndo(ctx, revision);
    rememberAuthor(ctx, request.author);
    ctx.seeOther(wiki.addresses.to('pages', '', { folder: name }));
  });
}
