import { z } from 'zod';
import { erase } from '../../wiki/edit/erase.js';
import { restore } from '../../wiki/edit/restore.js';
import { describe } from '../../wiki/find/listing.js';
import { listTrash } from '../../wiki/history/trash.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { name, optional, window } from '../request/parameters.js';
import { eraseRequest, nameRequest, proposing, restoreRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';
import { doOrPropose, leadsToProposal } from '../talk/proposing.js';

const trashRequest = z.object({ ...window(100), erased: optional(name) });

/** Erasing, the trash, and restoring. */
export function trashRoutes(router: Routes): void {
  router.get('/erase/*name', requires('edit'), async (ctx) => {
    ctx.show('erase', await describe(ctx.wiki, (await verify(nameRequest, ctx)).name));
  });

  router.post('/erase/*name', requires('edit'), async (ctx) => {
    const request = await verify(eraseRequest.extend(proposing), ctx);
    const done = await doOrPropose(ctx, request, (wiki) => erase(wiki, signed(ctx, request)));
    rememberAuthor(ctx, request.author);
    if (leadsToProposal(ctx, request, done)) return;
    ctx.seeOther(ctx.wiki.addresses.to('trash', '', { erased: request.name }));
  });

  router.get('/trash', requires('read'), async (ctx) => {
    const request = await verify(trashRequest, ctx);
    ctx.show('trash', { ...(await listTrash(ctx.wiki, request)), erased: request.erased });
  });

  router.post('/restore/*name', requires('write'), async (ctx) => {
    const request = await verify(restoreRequest, ctx);
    await restore(ctx.wiki, signed(ctx, request));
    ctx.seeOther(ctx.wiki.addresses.to('wiki', request.name));
  });
}
