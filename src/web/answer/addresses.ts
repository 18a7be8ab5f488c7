import type { Query } from '../../wiki/Addresses.js';
import type { Context } from '../context.js';

/** The scheme and host by which the client reached the wiki. */
export function originOf(ctx: Context): string {
  return `${ctx.secure ? 'https' : 'http'}://${ctx.host}`;
}

/** The same for an address that is used elsewhere than on the screen that shows it. */
export function publicOrigin(ctx: Context): string {
  const { publicUrl } = ctx.wiki.settings;
  return publicUrl === undefined ? originOf(ctx) : new URL(publicUrl).origin;
}

/** Such an address. */
export function publicAddress(ctx: Context, route: string, query?: Query): string {
  return publicOrigin(ctx) + ctx.wiki.addresses.to(route, '', query);
}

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

/** Where a form asks to be sent on to, if that is in the wiki, or else the start page. */
export function addressWithin(basePath: string, next: string): string {
  const here = 'http://wiki.invalid';
  const url = URL.canParse(next, here) ? new URL(next, here) : undefined;
  const isOurs =
    url?.origin === here && url.pathname.startsWith(basePath) && !url.pathname.startsWith('//');
  return isOurs ? url.pathname + url.search : basePath;
}

function withAfter(ctx: Context, after: string | undefined): string {
  const query = new URLSearchParams(ctx.querystring);
  if (after === undefined) query.delete('after');
  else query.set('after', after);
  return hereOf(ctx).replace(/\?.*/s, '') + (query.size > 0 ? `?${query.toString()}` : '');
}
