// After a move, the next screen offers to undo it. A cookie carries that, so that the offer is in no
// address that someone might pass on.
import { commitNamed, type Commit } from '../../wiki/revisions.js';
import type { Context } from '../context.js';
import { setCookie } from './cookies.js';

const cookie = 'pwp_undo';

/** Has the next screen offer to revert a commit. */
export function offerUndo(ctx: Context, revision: string): void {
  setCookie(ctx, cookie, revision, 60_000);
}

/** The commit that this screen is to offer, which no later one will. */
export function takeUndo(ctx: Context): Promise<Commit | undefined> | undefined {
  const revision = ctx.req.headers.cookie && ctx.cookies.get(cookie);
  if (!revision || !/^[\da-f]{40}$/.test(revision)) return undefined;
  setCookie(ctx, cookie, '', 0);
  return commitNamed(ctx.wiki, revision);
}
