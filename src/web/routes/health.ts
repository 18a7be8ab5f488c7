import { unwrittenFiles } from '../../wiki/doctor/working-tree.js';
import { checkReadable, unreadiness } from '../../wiki/find/status.js';
import { vitalsOf } from '../../wiki/find/vitals.js';
import { syncStatusOf } from '../../wiki/sync/control.js';
import type { SyncStatus } from '../../wiki/sync/status.js';
import { isAdmin, requires } from '../access/guards.js';
import type { Context, Routes } from '../context.js';

/** For monitors: 200 as long as the wiki can be read, with how its sync and its folder are doing. And for load balancers. */
export function healthRoutes(router: Routes): void {
  router.get('/healthz', requires('nothing'), async (ctx) => {
    await checkReadable(ctx.wiki);
    const sync = await syncStatusOf(ctx.wiki);
    const [unwritten] = unwrittenFiles(ctx.wiki);
    const isTroubled = sync?.state === 'conflict' || sync?.state === 'failing' || unwritten;
    ctx.body = {
      status: isTroubled ? 'degraded' : 'ok',
      checkout: unwritten && {
        state: 'failing',
        message: isAdmin(ctx) ? unwritten.text : 'A file could not be checked out.',
      },
      sync: sync && {
        state: sync.state,
        sideBranch: sync.sideBranch,
        needsChoice: sync.needsChoice,
        message: mayKnowWhy(ctx, sync) ? sync.message : undefined,
        lastInStep: sync.lastInStep ?? null,
      },
    };
  });

  router.get('/metrics', requires('admin'), async (ctx) => {
    const { type, text } = await ctx.metrics.report(await vitalsOf(ctx.wiki));
    ctx.set('Content-Type', type);
    ctx.body = text;
  });

  // Reading goes on while the remote is away, so that takes no server out of service.
  router.get('/readyz', requires('nothing'), async (ctx) => {
    const reason = await unreadiness(ctx.wiki);
    ctx.status = reason === undefined ? 200 : 503;
    ctx.body = reason === undefined ? { status: 'ready' } : { status: 'unready', reason };
  });
}

/** A conflict's message names pages, and a failure's can name the server's own files. */
function mayKnowWhy(ctx: Context, { state }: SyncStatus): boolean {
  return state === 'failing' ? isAdmin(ctx) : ctx.wiki.rights.mayAnywhere('read');
}
