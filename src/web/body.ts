import { HttpMethodEnum, koaBody } from 'koa-body';
import { messageOf } from '../failures.js';
import { Refusal } from '../Refusal.js';
import type { Context, RouteContext } from './context.js';

/** The parameters in a request's body. */
export type Fields = Readonly<Record<string, unknown>>;

const mebibyte = 1024 * 1024;
const parsedMethods = [HttpMethodEnum.POST, HttpMethodEnum.PUT, HttpMethodEnum.DELETE];
const started = new WeakMap<Context, Promise<Fields>>();

/** Reads a JSON or form body, once. A request of another kind has no fields. */
export function fieldsOf(ctx: Context): Promise<Fields> {
  const fields = started.get(ctx) ?? read(ctx);
  started.set(ctx, fields);
  return fields;
}

async function read(ctx: Context): Promise<Fields> {
  if (!parsedMethods.some((method: string) => method === ctx.method)) return {};
  // Encoding can make text six times as long, and a page somewhat over the limit must still be
  // read, so that it can be handed back.
  const limit = Math.max(ctx.wiki.settings.limits.pageKiB * 1024 * 8, 16 * mebibyte);
  const parse = koaBody({
    parsedMethods,
    jsonLimit: limit,
    formLimit: limit,
    text: false,
    multipart: true,
    formidable: { maxFieldsSize: limit, filter: () => false },
    queryString: { depth: 0, allowDots: false },
  });
  try {
    await parse(ctx, () => Promise.resolve());
  } catch (error) {
    throw isTooLarge(error)
      ? new Refusal(
          'too_large',
          `The request is too large: over ${Math.floor(limit / mebibyte)} MiB, where the limit for a page is ${ctx.wiki.settings.limits.pageKiB} KiB (limits.pageKiB). In a browser, go back to find your text.`,
        )
      : new Refusal('bad_request', `The request's body cannot be read: ${messageOf(error)}.`);
  }
  const { body = {} } = ctx.request;
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body as Fields;
  throw new Refusal('bad_request', "The request's body must be a JSON object.");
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

/** Whether one of koa-body's parsers stopped at a limit. */
export function isTooLarge(error: unknown): boolean {
  const statusIn = (key: string): unknown => Reflect.get(Object(error) as object, key);
  return statusIn('status') === 413 || statusIn('httpCode') === 413;
}
