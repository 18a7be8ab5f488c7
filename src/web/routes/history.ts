import { z } from 'zod';
import { blame } from '../../wiki/history/blame.js';
import { compare } from '../../wiki/history/compare.js';
import { historyOf } from '../../wiki/history/history.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { flag, name, window } from '../request/parameters.js';
import { diffRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

const historyRequest = z.object({ name, ...window(50) });
const diffViewRequest = diffRequest.extend({ split: flag, rendered: flag });
const blameRequest = z.object({ name, ...window(2000, 5000) });

/** Looking back at a page or upload. */
export function historyRoutes(router: Routes): void {
  router.get('/history/*name', requires('read'), async (ctx) => {
    const request = await verify(historyRequest, ctx);
    ctx.show('history', await historyOf(ctx.wiki, request.name, request, { withSizes: true }));
  });

  router.get('/blame/*name', requires('read'), async (ctx) => {
    const request = await verify(blameRequest, ctx);
    ctx.show('blame', await blame(ctx.wiki, request.name, request));
  });

  router.get('/diff/*name', requires('read'), async (ctx) => {
    const { split, ...request } = await verify(diffViewRequest, ctx);
    ctx.show('diff', { ...(await compare(ctx.wiki, request)), split });
  });
}
