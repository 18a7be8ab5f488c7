import { moveFolder } from '../../wiki/edit/move.js';
import { copy, rename } from '../../wiki/edit/rename.js';
import { countBeneath, describe } from '../../wiki/find/listing.js';
import { rememberAuthor, signed } from '../access/author.js';
import { anywhere, requires } from '../access/guards.js';
import { offerUndo } from '../answer/undo.js';
import type { Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { folderMoveRequest, moveRequest, nameRequest, proposing } from '../request/shared.js';
import { verify } from '../request/verify.js';
import { doOrPropose, leadsToProposal } from '../talk/proposing.js';

const renameRequest = moveRequest.extend(proposing);

/** Renaming and copying, which share a form; and moving a folder. */
export function renameRoutes(router: Routes): void {
  for (const [action, move] of Object.entries({ rename, copy })) {
    const guard = move === copy ? requires('edit', anywhere) : requires('edit');
    router.get(`/${action}/*name`, guard, async (ctx) => {
      const { name } = await describe(ctx.wiki, (await verify(nameRequest, ctx)).name);
      ctx.show('rename', {
        action,
        name,
        to: name,
        withSubpages: true,
        subpages: await countBeneath(ctx.wiki, name),
      });
    });

    router.post(`/${action}/*name`, guard, async (ctx) => {
      const typed = await typedForm(ctx, renameRequest);
      const subpages = await countBeneath(ctx.wiki, typed.name ?? '');
      ctx.state.form = { name: 'rename', data: { ...typed, action, subpages } };
      const request = await verify(renameRequest, ctx);
      const done = await doOrPropose(ctx, request, (wiki) =>
        move(wiki, { ...signed(ctx, request), to: request.to.trim() }),
      );
      rememberAuthor(ctx, request.author);
      if (leadsToProposal(ctx, request, done)) return;
      const moved = done.result;
      if (move === rename) offerUndo(ctx, moved.revision);
      ctx.seeOther(ctx.wiki.addresses.to('wiki', moved.name));
    });
  }

  router.get('/move/*from', requires('write'), async (ctx) => {
    const { from } = await verify(folderMoveRequest.pick({ from: true }), ctx);
    ctx.show('move', { from, to: from });
  });

  router.post('/move/*from', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'move', data: await typedForm(ctx, folderMoveRequest) };
    const request = await verify(folderMoveRequest, ctx);
    const { name, revision } = await moveFolder(ctx.wiki, {
      ...signed(ctx, request),
      to: request.to.trim(),
    });
    offerUndo(ctx, revision);
    rememberAuthor(ctx, request.author);
    ctx.seeOther(ctx.wiki.addresses.to('pages', '', { folder: name }));
  });
}
