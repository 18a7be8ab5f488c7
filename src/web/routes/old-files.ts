import { directAddressNow, isDirectAddress } from '../../importer/addresses/old-address.js';
import { hasCode } from '../../support/failures.js';
import type { Context, Step } from '../context.js';

/** Redirects the addresses of PWP's uploads and of its export, where no route has found anything. */
export function oldFiles(): Step {
  return async (ctx, next) => {
    const mayBeOld = (ctx.method === 'GET' || ctx.method === 'HEAD') && isDirectAddress(ctx.path);
    if (!mayBeOld || ourOwn.test(ctx.path)) return next() as Promise<void>;
    try {
      await next();
    } catch (error) {
      if (hasCode(error, 'not_found') && (await redirected(ctx))) return;
      throw error;
    }
    // A name that is missing first loses its slash.
    if (ctx.status === 404 || (ctx.status === 302 && ctx.path.endsWith('/'))) await redirected(ctx);
  };
}

/** Programs that ask these must be told when something is missing. */
const ourOwn = /^\/(?:api|raw|files)\//;

/** Not for good, since something of ours may yet get the address. */
async function redirected(ctx: Context): Promise<boolean> {
  ctx.wiki.rights.demand('read');
  const address = await directAddressNow(ctx.wiki, ctx.path);
  if (address === undefined) return false;
  delete ctx.state.view;
  ctx.redirect(address);
  return true;
}
