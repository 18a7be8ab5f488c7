import { z } from 'zod';
import { examine } from '../../wiki/doctor/examine.js';
import { statusOf } from '../../wiki/find/status.js';
import { followSide } from '../../wiki/sync/control.js';
import { sides } from '../../wiki/sync/status.js';
import { isAdmin, requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { oneOf } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const followRequest = z.object({ side: oneOf(...sides) });

/** The wiki in figures, and for admins what is wrong with it. */
export function statusRoutes(router: Routes): void {
  router.get('/status', requires('read'), async (ctx) => {
    const status = await statusOf(ctx.wiki);
    ctx.show('status', { ...status, findings: isAdmin(ctx) ? await examine(ctx.wiki) : [] });
  });

  router.post('/status/follow', requires('admin'), async (ctx) => {
    const { side } = await verify(followRequest, ctx);
    await followSide(ctx.wiki, side);
    ctx.seeOther(ctx.wiki.addresses.to('status'));
  });
}
