import { lookoutOf } from '../../wiki/sync/control.js';
import { aYear, markCookie, setCookie } from '../answer/cookies.js';
import type { Step } from '../context.js';
import { isForMonitors } from './monitors.js';

/**
 * Among several servers, lets whoever has saved see that save on each. A cookie says how far their last
 * server had come. Without one that this server has reached, it asks the remote first. So it does for anyone, after a pause.
 */
export function freshness(): Step {
  return async (ctx, next): Promise<unknown> => {
    const lookout = lookoutOf(ctx.wiki);
    if (!lookout || isForMonitors(ctx.path) || ctx.path.startsWith('/static/')) return next();
    const { rights } = ctx.wiki;
    const mark = ctx.cookies.get(markCookie);
    const mayHaveSaved =
      mark !== undefined ||
      rights.user !== undefined ||
      rights.mayAnywhere('propose') ||
      rights.mayAnywhere('write');
    const hasOwnSaves = !mayHaveSaved || (mark !== undefined && lookout.hasReached(mark));
    const isSure = hasOwnSaves && lookout.isRecent;
    if (isSure) lookout.refresh();
    const hasCaughtUp = !isSure && (await lookout.catchUp());
    await next();
    const mayHaveWritten = ctx.method !== 'GET' && ctx.method !== 'HEAD';
    if ((hasCaughtUp && !hasOwnSaves) || mayHaveWritten) {
      setCookie(ctx, markCookie, lookout.mark, aYear);
    }
    return undefined;
  };
}
