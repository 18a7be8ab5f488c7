import type { Context } from '../context.js';

/** Holds the token of a login. */
export const sessionCookie = 'pwp_session';

/** Holds `light` or `dark`. */
export const themeCookie = 'pwp_theme';

/** Holds the answer to the editor's offer of Markdown: `md`, or `pwp`. The editor sets it. */
export const formatCookie = 'pwp_format';

/** Among several servers, holds how far the last one had come. */
export const markCookie = 'pwp_seen';

/** How long a preference is kept, in milliseconds. */
export const aYear = 365 * 24 * 60 * 60 * 1000;

/** Sets a cookie that scripts cannot read and other sites' forms do not send. Over HTTPS it is `Secure`. */
export function setCookie(ctx: Context, name: string, value: string, milliseconds: number): void {
  const path = ctx.wiki.settings.basePath;
  ctx.cookies.set(name, value, {
    path,
    maxAge: milliseconds,
    sameSite: 'lax',
    httpOnly: true,
    overwrite: true,
  });
}
