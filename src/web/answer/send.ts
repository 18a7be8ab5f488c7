// Anyone who can edit can store any file, so no file is sent in a form that a browser would run:
// what is text goes as plain text, and all but the PDF viewer gets a sandbox without scripts.
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { lookup } from 'mime-types';
import parseRange from 'range-parser';
import { endingOf } from '../../links/endings.js';
import { decode } from '../../text/encoding.js';
import type { Download } from '../../wiki/read/download.js';
import type { Context } from '../context.js';

const sandbox =
  "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'";
const media = /^(?:image|audio|video)\/(?:[\w.-]+|svg\+xml)$/;
const textual = /^text\/|[/+](?:json|xml|javascript|ecmascript|node|x-sh|sql|toml|yaml)$/;

/** Answers with a committed file, or with the range of it that was asked for. */
export async function send(ctx: Context, file: Download): Promise<void> {
  ctx.status = 200;
  ctx.etag = file.hash;
  ctx.set('Accept-Ranges', 'bytes');
  // Also in a 304, whose headers replace those that the browser has kept.
  if (lookup(file.path) !== 'application/pdf') ctx.set('Content-Security-Policy', sandbox);
  if (ctx.fresh) {
    ctx.status = 304;
    return;
  }
  const range = requestedRange(ctx, file.size);
  if (range === 'unsatisfiable') {
    ctx.status = 416;
    ctx.set('Content-Range', `bytes */${file.size}`);
    return;
  }

  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  const content = await file.open(start, end + 1);
  describe(ctx, file.path, Buffer.isBuffer(content) ? content : undefined);
  if (range) {
    ctx.status = 206;
    ctx.set('Content-Range', `bytes ${start}-${end}/${file.size}`);
  }
  ctx.body = Buffer.isBuffer(content)
    ? content.subarray(start, end + 1)
    : Readable.from(content, { objectMode: false });
  ctx.length = end + 1 - start;
}

function describe(ctx: Context, path: string, content: Buffer | undefined): void {
  const type = endingOf(path) !== '' ? 'text/plain' : lookup(path) || 'application/octet-stream';
  const isText = !media.test(type) && textual.test(type);
  const isShown = isText || media.test(type) || type === 'application/pdf';
  const charset =
    content && isText ? decode(content, ctx.wiki.settings.legacyEncoding).charset : 'utf-8';
  const name = posix.basename(path).replaceAll('\\', '_');
  // Left alone, a name that fits Latin-1 would be sent in it, which browsers do not read.
  const fallback = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_');
  ctx.attachment(name, { type: isShown ? 'inline' : 'attachment', fallback });
  ctx.set('Content-Type', isText ? `text/plain; charset=${charset}` : type);
}

/** A malformed range, several ranges, or a range of another version are answered with the whole. */
function requestedRange(
  ctx: Context,
  size: number,
): parseRange.Range | 'unsatisfiable' | undefined {
  const [wanted, version] = [ctx.get('Range'), ctx.get('If-Range')];
  if (!wanted.startsWith('bytes=') || (version !== '' && version !== ctx.etag)) return undefined;
  // The last 100 bytes of a shorter file are all of it. The library would find none.
  if (Number(/^bytes=\s*-(\d+)\s*$/.exec(wanted)?.[1]) > size) return undefined;
  const ranges = parseRange(size, wanted, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
