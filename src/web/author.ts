import { typedAuthor, type Person } from '../wiki/note.js';
import type { Context } from './context.js';

const cookie = 'pwp_author';
const aYear = 365 * 24 * 60 * 60 * 1000;

/** A verified request, with the author that its commit will carry. */
export function signed<T extends { author?: string | null | undefined }>(
  ctx: Context,
  request: T,
): Omit<T, 'author'> & { author: Person } {
  return { ...request, author: typedAuthor(request.author ?? rememberedAuthor(ctx)) };
}

/** The name that this browser last saved under. */
export function rememberedAuthor(ctx: Context): string {
  return Buffer.from(ctx.cookies.get(cookie) ?? '', 'base64url').toString();
}

/** Keeps the name from a form for the next one. */
export function rememberAuthor(ctx: Context, typed: string | null | undefined): void {
  if (typeof typed !== 'string' || typed === rememberedAuthor(ctx)) return;
  const options = { path: ctx.wiki.settings.basePath, maxAge: aYear, sameSite: 'lax' } as const;
  ctx.cookies.set(cookie, Buffer.from(typed).toString('base64url'), options);
}
