// What a request's headers say of how its body is to be taken. To ignore one would store the wrong bytes.
import { Refusal } from '../../Refusal.js';
import type { Precondition } from '../../wiki/edit/precondition.js';
import type { Context } from '../context.js';

/** Refuses a body that is only a part of a file, or is compressed in any way but these. */
export function checkBodyHeaders(ctx: Context, decodable: readonly string[] = []): void {
  if (ctx.get('Content-Range') !== '') {
    throw new Refusal('bad_request', 'The wiki takes no Content-Range. Send the whole file.');
  }
  const encoding = ctx.get('Content-Encoding').trim();
  if (['', 'identity', ...decodable].includes(encoding.toLowerCase())) return;
  ctx.set('Accept-Encoding', decodable.join(', ') || 'identity');
  throw new Refusal(
    'unsupported_encoding',
    `This body cannot have the Content-Encoding "${encoding.slice(0, 40)}". Send it as it is.`,
  );
}

/** `If-Match` and `If-None-Match`. Each of our ETags for a file starts with its blob or its revision. */
export function preconditionOf(ctx: Context): Precondition {
  const versionsIn = (header: string): string[] | undefined =>
    header in ctx.headers
      ? ctx
          .get(header)
          .split(',')
          .map((tag) => (tag.trim() === '*' ? '*' : (/[\da-f]{40}/.exec(tag)?.[0] ?? '')))
      : undefined;
  return { oneOf: versionsIn('if-match'), noneOf: versionsIn('if-none-match') };
}
