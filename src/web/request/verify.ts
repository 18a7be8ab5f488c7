import type { z } from 'zod';
import { valueAt } from '../../config/YamlFile.js';
import { endStep, introspect } from '../../debug.js';
import { Refusal } from '../../Refusal.js';
import type { RouteContext } from '../context.js';
import { fieldsOf, type Fields } from './body.js';

/**
 * Turns a request's parameters into typed values. The path beats the body, which beats the query.
 *
 * @param fields Stands in for the body, where a route reads that itself.
 */
export async function verify<T>(
  schema: z.ZodType<T>,
  ctx: RouteContext,
  fields?: Fields,
): Promise<T> {
  const body = fields ?? (await fieldsOf(ctx));
  const given = Object.assign(
    Object.create(null) as Record<string, unknown>,
    ctx.query,
    body,
    ctx.params,
  );
  const result = schema.safeParse(given);
  endStep('verify');
  if (!('password' in given || 'code' in given)) introspect(result.data, 'The verified parameters');
  if (result.success) return result.data;

  const [issue] = result.error.issues;
  const path = issue?.path ?? [];
  const key = path.map(String).join('.');
  const problem = valueAt({ ...given }, path) === undefined ? 'is missing' : issue?.message;
  const hint =
    !fields && ctx.request.length > 0 && !ctx.is('json', 'urlencoded', 'multipart', 'text')
      ? ' Send the body with Content-Type: application/json.'
      : '';
  throw new Refusal('bad_request', `The parameter "${key}" ${problem ?? 'is wrong'}.${hint}`);
}
