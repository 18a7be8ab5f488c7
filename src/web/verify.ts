import type { z } from 'zod';
import { Refusal } from '../Refusal.js';
import { fieldsOf } from './body.js';
import type { RouteContext } from './context.js';

/** Turns a request's parameters into typed values. The address beats the body, which beats the query. */
export async function verify<T>(schema: z.ZodType<T>, ctx: RouteContext): Promise<T> {
  const given: Record<string, unknown> = { ...ctx.query, ...(await fieldsOf(ctx)), ...ctx.params };
  const result = schema.safeParse(given);
  if (result.success) return result.data;

  const [issue] = result.error.issues;
  const key = String(issue?.path[0]);
  const problem = given[key] === undefined ? 'is missing' : issue?.message;
  const hint =
    ctx.request.length > 0 && !ctx.is('json', 'urlencoded', 'multipart')
      ? ' Send the body with Content-Type: application/json.'
      : '';
  throw new Refusal('bad_request', `The parameter "${key}" ${problem ?? 'is wrong'}.${hint}`);
}
