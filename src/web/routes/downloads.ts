import { z } from 'zod';
import { uploadName } from '../../wiki/look-up.js';
import { absenceOfUpload, download, newPathOf } from '../../wiki/read/download.js';
import { requires } from '../access/guards.js';
import { send } from '../answer/send.js';
import type { Routes } from '../context.js';
import { name, revision } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const downloadRequest = z.object({ name, rev: revision });

/** The bytes of committed files. */
export function downloadRoutes(router: Routes): void {
  router.get('/raw/*name', requires('read'), async (ctx) => {
    const request = await verify(downloadRequest, ctx);
    const moved = request.rev === undefined ? await newPathOf(ctx.wiki, request.name) : undefined;
    if (moved !== undefined) ctx.redirect(ctx.wiki.addresses.to('raw', moved));
    else await send(ctx, await download(ctx.wiki, request.name, request.rev));
  });

  router.get('/files/*name', requires('read'), async (ctx) => {
    const request = await verify(downloadRequest, ctx);
    const path = uploadName(request.name);
    const absence =
      request.rev === undefined ? await absenceOfUpload(ctx.wiki, request.name) : undefined;
    if (!absence) await send(ctx, await download(ctx.wiki, path, request.rev));
    else if (absence.renamedTo === undefined) ctx.show('missing', absence, 404);
    else ctx.redirect(ctx.wiki.addresses.to('', absence.renamedTo));
  });
}
