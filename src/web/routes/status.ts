import { z } from 'zod';
import { Refusal } from '../../Refusal.js';
import { examine } from '../../wiki/doctor/examine.js';
import { statusOf } from '../../wiki/find/status.js';
import { sides } from '../../wiki/sync/round.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { may, requires } from '../access.js';
import type { Routes } from '../context.js';
import { oneOf } from '../parameters.js';
import { verify } from '../verify.js';

const followRequest = z.object({ side: oneOf(...sides) });

/** The wiki in figures, and for admins what is wrong with it. */
export function statusRoutes(router: Routes, wiki: Wiki): void {
  router.get('/status', requires('read'), async (ctx) => {
    const status = await statusOf(wiki);
    ctx.show('status', { ...status, findings: may(ctx, 'admin') ? await examine(wiki) : [] });
  });

  router.post('/status/follow', requires('admin'), async (ctx) => {
    const { side } = await verify(followRequest, ctx);
    if (!(await wiki.sync?.status())?.needsChoice) {
      throw new Refusal('conflict', 'Sync is not waiting for a choice. Look at the status again.');
    }
    await wiki.sync?.run(side);
    ctx.seeOther(wiki.addresses.to('status'));
  });
}
