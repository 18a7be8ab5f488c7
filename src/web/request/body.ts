import { parse as parseQuery } from 'node:querystring';
import { Refusal } from '../../Refusal.js';
import { messageOf } from '../../support/failures.js';
import { decode } from '../../text/encoding.js';
import type { Context, RouteContext } from '../context.js';
import { checkBodyHeaders } from './body-headers.js';
import { allAsBytes } from './form-parts.js';

/** The parameters in a request's body. */
export type Fields = Readonly<Record<string, unknown>>;

/** In bytes. */
export const mebibyte = 1024 * 1024;
const methodsWithBody = ['POST', 'PUT', 'DELETE'];
const none = Promise.resolve({});
const started = new WeakMap<Context, Promise<Fields>>();

/** Reads a JSON or form body, once. A request of another kind has no fields. */
export function fieldsOf(ctx: Context): Promise<Fields> {
  if (!methodsWithBody.includes(ctx.method)) return none;
  const fields = started.get(ctx) ?? read(ctx);
  started.set(ctx, fields);
  return fields;
}

/** A form as it was filled in, before any check, so that whatever fails it can be shown again. */
export async function typedForm(
  ctx: RouteContext,
  schema: { shape: object },
): Promise<Record<string, string>> {
  const given = { ...(await fieldsOf(ctx)), ...ctx.params };
  const isKept = (entry: [string, unknown]): entry is [string, string] =>
    typeof entry[1] === 'string' && Object.hasOwn(schema.shape, entry[0]);
  return Object.fromEntries(Object.entries(given).filter(isKept));
}

async function read(ctx: Context): Promise<Fields> {
  checkBodyHeaders(ctx, ctx.is('multipart') ? [] : ['gzip', 'deflate']);
  const { pageKiB } = ctx.wiki.settings.limits;
  // Encoding can make text six times as long, and a page somewhat over the limit must still be
  // read, so that it can be handed back.
  const limit = Math.max(pageKiB * 1024 * 8, 16 * mebibyte);
  // Loaded when first needed, which takes a tenth off the start.
  const { HttpMethodEnum, koaBody } = await import('koa-body');
  // The body is taken as bytes, since a script may send a file in any of the encodings of pages.
  const receive = koaBody({
    parsedMethods: Object.values(HttpMethodEnum),
    json: false,
    urlencoded: false,
    encoding: 'latin1',
    textLimit: limit,
    textTypes: ['json', '+json', 'urlencoded', 'text'],
    multipart: true,
    formidable: { maxFieldsSize: limit, encoding: 'utf-8', onPart: allAsBytes },
  });
  let body: unknown;
  try {
    await receive(ctx, () => Promise.resolve());
    body =
      typeof ctx.request.body === 'string'
        ? parse(ctx, ctx.request.body)
        : decoded(Object(ctx.request.body) as object);
  } catch (error) {
    if (!isTooLarge(error)) {
      throw new Refusal('bad_request', `The request's body cannot be read: ${messageOf(error)}.`);
    }
    throw new Refusal(
      'too_large',
      `The request is too large: over ${Math.floor(limit / mebibyte)} MiB, where the limit for a page is ${pageKiB} KiB (limits.pageKiB). In a browser, go back to find your text.`,
    );
  }
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body as Fields;
  throw new Refusal('bad_request', "The request's body must be a JSON object.");
}

/** Unless told otherwise, curl calls JSON a form, and fetch calls it text. */
function parse(ctx: Context, bytes: string): unknown {
  if (bytes === '') return {};
  if (!ctx.is('urlencoded') || /^\s*\{/.test(bytes)) return JSON.parse(textIn(bytes));
  return parseQuery(bytes, '&', '=', { maxKeys: 100, decodeURIComponent: decodeField });
}

function decoded(parts: object): Fields {
  const texts = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(texts) : textIn(String(value));
  return Object.fromEntries(Object.entries(parts).map(([name, value]) => [name, texts(value)]));
}

function decodeField(encoded: string): string {
  try {
    if (!/[\x80-\xff]/.test(encoded)) return decodeURIComponent(encoded);
  } catch {
    // It is not UTF-8, or has a % that stands for itself.
  }
  return textIn(
    encoded.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  );
}

function textIn(bytes: string): string {
  return decode(Buffer.from(bytes, 'latin1')).text;
}

/** Whether one of koa-body's parsers stopped at a limit. */
function isTooLarge(error: unknown): boolean {
  const statusIn = (key: string): unknown => Reflect.get(Object(error) as object, key);
  return statusIn('status') === 413 || statusIn('httpCode') === 413;
}
