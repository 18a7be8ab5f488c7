import { Refusal } from '../../Refusal.js';
import { hasIndexedSoon, isIndexing } from '../../wiki/read/early.js';
import type { Context, Step } from '../context.js';

/** These need no catalog, or see to it themselves. */
const unaffected = /^\/(?:$|(?:wiki|static|login|setup)(?:\/|$))/;

/** Spares a person a long wait for the catalog, with a screen that says so and reloads. A program just waits. */
export function indexing(): Step {
  return (ctx, next): unknown =>
    isIndexing(ctx.wiki) && !unaffected.test(ctx.path) ? awaitCatalog(ctx).then(next) : next();
}

/** The same, within a route. */
export async function awaitCatalog(ctx: Context): Promise<void> {
  const isPerson = ctx.method === 'GET' && ctx.get('Accept').includes('text/html');
  if (!isPerson || (await hasIndexedSoon(ctx.wiki))) return;
  ctx.set('Refresh', '1');
  throw new Refusal(
    'busy',
    'Lists and search are still being built. This screen will appear by itself.',
  );
}
