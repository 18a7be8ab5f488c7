import { enabled, type Account } from '../../accounts/account.js';
import { sessionMilliseconds, type Way } from '../../accounts/Sessions.js';
import { Refusal } from '../../Refusal.js';
import { sessionCookie, setCookie } from '../answer/cookies.js';
import type { Context } from '../context.js';

/** The token of the login that a request came with, or `''`. */
export function sessionOf(ctx: Context): string {
  return ctx.cookies.get(sessionCookie) ?? '';
}

/** Logs a browser in, in place of any login that it had. */
export async function startSession(
  ctx: Context,
  name: string,
  way: Way = 'password',
): Promise<void> {
  const token = await ctx.sessions.start(enabled(ctx.accounts.directory.existing(name)), way);
  await ctx.sessions.end(sessionOf(ctx));
  setCookie(ctx, sessionCookie, token, sessionMilliseconds[way]);
}

/** The account of whoever is logged in. */
export function ownAccount(ctx: Context): Account {
  const account = ctx.accounts.directory.named(userName(ctx));
  if (account) return account;
  throw new Refusal(
    'forbidden',
    'A proxy has logged you in, and you have no account here. An admin can add one.',
  );
}

/** The name of whoever is logged in. */
export function userName(ctx: Context): string {
  return ctx.state.user?.name ?? '';
}
