import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Context, Step } from '../context.js';

/** An answer, ready to be sent. */
interface Parcel {
  readonly content: Buffer | string;
  readonly bytes: Buffer;
  readonly digest: string;
  compressed?: Promise<Buffer>;
}

const compressible = /^text\/|json|javascript|xml/;
const leastWorthCompressing = 1024;

/**
 * Gives what the wiki itself has made an ETag, and compresses it. That costs more than all the rest
 * of a view, and most answers equal the last one to the same question, so those are kept.
 */
export function delivery(): Step {
  const parcels = new LRUCache<string, Parcel>({
    maxSize: 8 * 1024 * 1024,
    sizeCalculation: ({ bytes }, key) => 500 + key.length + 3 * bytes.length,
  });

  function parcelOf(content: Buffer | string, question: string): Parcel {
    const last = parcels.get(question);
    if (last?.content === content) return last;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    const parcel = { content, bytes, digest: hash('sha1', bytes, 'base64url') };
    parcels.set(question, parcel);
    return parcel;
  }

  return async (ctx, next) => {
    await next();
    const content = contentOf(ctx);
    if (!content) return;
    const parcel = parcelOf(content, `${ctx.originalUrl} ${ctx.state.user?.name ?? ''}`);
    const { bytes, digest } = parcel;
    const etag = `W/"${ctx.state.revision ?? ''}${digest}"`;
    ctx.res.setHeader('ETag', etag);
    ctx.res.setHeader('Vary', 'Accept-Encoding');
    if ('if-none-match' in ctx.req.headers && ctx.fresh) {
      ctx.status = 304;
    } else if (
      bytes.length >= leastWorthCompressing &&
      takesGzip(ctx) &&
      compressible.test(ctx.type)
    ) {
      ctx.body = await (parcel.compressed ??= promisify(gzip)(bytes));
      ctx.res.setHeader('Content-Encoding', 'gzip');
    } else {
      ctx.body = bytes;
    }
  };
}

/** Committed files have ETags and ranges of their own, and git's answers are streams. */
function contentOf({ req, res, response }: Context): Buffer | string | undefined {
  if ((req.method !== 'GET' && req.method !== 'HEAD') || res.hasHeader('ETag')) return undefined;
  const body: unknown = response.body;
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body;
  return response.type === 'application/json' ? JSON.stringify(body) : undefined;
}

function takesGzip(ctx: Context): boolean {
  return (
    'accept-encoding' in ctx.req.headers && ctx.acceptsEncodings('gzip', 'identity') === 'gzip'
  );
}
