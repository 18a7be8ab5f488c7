import { Refusal } from '../../Refusal.js';
import type { Context, Step } from '../context.js';

/** Refuses writes that a page on another site has caused. Browsers say so themselves; scripts need no token. */
export function sameOrigin(): Step {
  return (ctx, next) => {
    if (ctx.method === 'GET' || ctx.method === 'HEAD' || !isCrossSite(ctx)) return next();
    throw new Refusal('forbidden', 'This request came from another site, so nothing was changed.');
  };
}

/** Whether a page on another site has caused a request. */
export function isCrossSite(ctx: Context): boolean {
  const [site, origin] = [ctx.get('Sec-Fetch-Site'), ctx.get('Origin').toLowerCase()];
  if (site !== '') return site !== 'same-origin' && site !== 'none';
  // Behind a proxy that does not say which scheme it was reached by, ours may be either.
  const schemes = ctx.secure ? ['https'] : ['http', 'https'];
  return (
    origin !== '' && !schemes.some((scheme) => origin === `${scheme}://${ctx.host.toLowerCase()}`)
  );
}
