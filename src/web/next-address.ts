import type { Context } from './context.js';

/** The address of a list's next stretch: this one's, with another `after`. At the end, `null`. */
export function nextAddress(ctx: Context, after: string | undefined): string | null {
  if (after === undefined) return null;
  const query = new URLSearchParams(ctx.querystring);
  query.set('after', after);
  return `${ctx.originalUrl.replace(/\?.*/s, '')}?${query.toString()}`;
}
