import { hash as digest } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Context, Step } from '../context.js';

const compressible = /^text\/|json|javascript|xml/;
const leastWorthCompressing = 1024;

/**
 * Gives what the wiki itself has made an ETag, and compresses it. Most answers are the same as an
 * earlier one, and compressing costs more than all the rest of a view, so the results are kept.
 */
export function delivery(): Step {
  const compressed = new LRUCache<string, Buffer>({
    maxSize: 8 * 1024 * 1024,
    sizeCalculation: ({ length }) => length,
  });

  return async (ctx, next) => {
    await next();
    const content = contentOf(ctx);
    if (!content) return;
    const hash = digest('sha1', content, 'base64url');
    ctx.res.setHeader('ETag', `W/"${hash}"`);
    ctx.res.setHeader('Vary', 'Accept-Encoding');
    if ('if-none-match' in ctx.headers && ctx.fresh) {
      ctx.status = 304;
    } else if (
      content.length >= leastWorthCompressing &&
      takesGzip(ctx) &&
      compressible.test(ctx.type)
    ) {
      const body = compressed.get(hash) ?? (await promisify(gzip)(content));
      compressed.set(hash, body);
      ctx.res.setHeader('Content-Encoding', 'gzip');
      ctx.body = body;
    } else if (ctx.body !== content) {
      ctx.body = content;
    }
  };
}

/** Committed files have ETags and ranges of their own, and git's answers are streams. */
function contentOf(ctx: Context): Buffer | string | undefined {
  if ((ctx.method !== 'GET' && ctx.method !== 'HEAD') || ctx.res.hasHeader('ETag')) {
    return undefined;
  }
  const body: unknown = ctx.body;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body;
  return ctx.type === 'application/json' ? JSON.stringify(body) : undefined;
}

function takesGzip(ctx: Context): boolean {
  return 'accept-encoding' in ctx.headers && ctx.acceptsEncodings('gzip', 'identity') === 'gzip';
}
