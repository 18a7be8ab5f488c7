import type { Log } from '../../support/log.js';
import type { Step } from '../context.js';

/** Counts each request, and logs a line for it. The query is left out, since it holds what people search for. */
export function requestLog(log: Log): Step {
  return async (ctx, next) => {
    const start = performance.now();
    const { method, path } = ctx;
    await next();
    const ms = Math.round((performance.now() - start) * 10) / 10;
    ctx.metrics.count(ctx, ms);
    const line = { method, path, status: ctx.status, ms, user: ctx.state.user?.name };
    // Koa sends the answer before the next tick, and so need not wait for this.
    process.nextTick(() => log.info(line));
  };
}
