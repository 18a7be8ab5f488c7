import type { Context } from './context.js';

/** The scheme and host by which the client reached the wiki. */
export function originOf(ctx: Context): string {
  return `${ctx.secure ? 'https' : 'http'}://${ctx.host}`;
}
