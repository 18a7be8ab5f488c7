import { Refusal } from '../../Refusal.js';
import type { Step } from '../context.js';

/** Takes the base path off a request, so that routes need not know of it. */
export function basePath(base: string): Step {
  return (ctx, next) => {
    if (base === '/') return next();
    if (`${ctx.path}/` === base) {
      ctx.redirect(base + ctx.search);
      return undefined;
    }
    if (!ctx.path.startsWith(base)) throw new Refusal('not_found', `The wiki is under ${base}.`);
    ctx.path = ctx.path.slice(base.length - 1);
    return next();
  };
}
