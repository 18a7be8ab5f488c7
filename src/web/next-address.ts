import type { Context } from './context.js';

/** The request's own address, as a path under the base that no browser could take for another host. */
export function hereOf(ctx: Context): string {
  return ctx.wiki.settings.basePath + ctx.path.replace(/^[/\\]+/, '') + ctx.search;
}

/** The address of a list's next stretch: this one's, with another `after`. At the end, `null`. */
export function nextAddress(ctx: Context, after: string | undefined): string | null {
  return after === undefined ? null : withAfter(ctx, after);
}

/** The address of its first stretch. */
export function firstAddress(ctx: Context): string {
  return withAfter(ctx, undefined);
}

function withAfter(ctx: Context, after: string | undefined): string {
  const query = new URLSearchParams(ctx.querystring);
  if (after === undefined) query.delete('after');
  else query.set('after', after);
  return hereOf(ctx).replace(/\?.*/s, '') + (query.size > 0 ? `?${query.toString()}` : '');
}
