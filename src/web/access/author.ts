import { randomUUID } from 'node:crypto';
import { signatureOf } from '../../accounts/account.js';
import { typedAuthor, type Person } from '../../wiki/edit/note.js';
import { aYear, setCookie } from '../answer/cookies.js';
import type { Context } from '../context.js';

const cookie = 'pwp_author';
const visitorCookie = 'pwp_visitor';

/** A verified request, with the author that its commit will carry. */
export function signed<T extends { author?: string | null | undefined }>(
  ctx: Context,
  request: T,
): Omit<T, 'author'> & { author: Person } {
  return { ...request, author: authorOf(ctx, request.author) };
}

/** A signed-in user, whatever the request claims; otherwise whoever it claims to be. */
export function authorOf(ctx: Context, claimed?: string | null): Person {
  const { user } = ctx.state;
  return user ? signatureOf(user) : typedAuthor(claimed ?? rememberedAuthor(ctx));
}

/** The name that this browser last saved under. */
export function rememberedAuthor(ctx: Context): string {
  return Buffer.from(ctx.cookies.get(cookie) ?? '', 'base64url').toString();
}

/** Keeps the name from a form for the next one. */
export function rememberAuthor(ctx: Context, typed: string | null | undefined): void {
  if (typeof typed !== 'string' || typed === rememberedAuthor(ctx)) return;
  setCookie(ctx, cookie, Buffer.from(typed).toString('base64url'), aYear);
}

/** Tells this browser from others, so that nobody is warned of their own editing. */
export function visitorOf(ctx: Context): string {
  const known = ctx.cookies.get(visitorCookie)?.slice(0, 40);
  if (known) return known;
  const visitor = randomUUID();
  setCookie(ctx, visitorCookie, visitor, aYear);
  return visitor;
}
