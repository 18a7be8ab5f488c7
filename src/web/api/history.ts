import { z } from 'zod';
import { restore } from '../../wiki/edit/restore.js';
import { revert } from '../../wiki/edit/revert.js';
import { compare } from '../../wiki/history/compare.js';
import { historyOf } from '../../wiki/history/history.js';
import { listTrash } from '../../wiki/history/trash.js';
import { signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { name, window } from '../request/parameters.js';
import { diffRequest, restoreRequest, revertRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

const historyRequest = z.object({ name, ...window(500) });
const trashRequest = z.object(window(500));

/** History, differences, the trash, restoring and reverting. */
export function historyApi(router: Routes): void {
  router.get('/api/history/*name', requires('read'), async (ctx) => {
    const request = await verify(historyRequest, ctx);
    const { items, next } = await historyOf(ctx.wiki, request.name, request);
    ctx.body = { revisions: items, next: nextAddress(ctx, next) };
  });

  router.get('/api/diff/*name', requires('read'), async (ctx) => {
    const { name, from, to, diff } = await compare(ctx.wiki, await verify(diffRequest, ctx));
    const hunks = diff?.hunks.map((lines) =>
      lines.map(({ pieces, ...line }) => ({
        ...line,
        text: pieces.map(({ text }) => text).join(''),
      })),
    );
    ctx.body = {
      name,
      from: from?.revision ?? null,
      to: to.revision,
      hunks: hunks ?? null,
      cut: diff?.cut ?? false,
    };
  });

  router.get('/api/trash', requires('read'), async (ctx) => {
    const { items, next } = await listTrash(ctx.wiki, await verify(trashRequest, ctx));
    ctx.body = { entries: items, next: nextAddress(ctx, next) };
  });

  router.post('/api/revert/:hash', requires('write'), async (ctx) => {
    const { revision, changed } = await revert(
      ctx.wiki,
      signed(ctx, await verify(revertRequest, ctx)),
    );
    ctx.body = { revision, changed };
  });

  router.post('/api/restore/*name', requires('write'), async (ctx) => {
    ctx.body = {
      revision: await restore(ctx.wiki, signed(ctx, await verify(restoreRequest, ctx))),
    };
  });
}
