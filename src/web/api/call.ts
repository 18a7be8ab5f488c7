import type { z } from 'zod';
import { requires, type Need } from '../access/guards.js';
import type { RouteContext, Routes } from '../context.js';
import { verify } from '../request/verify.js';

/** An answer as a handler has it, before it is JSON. */
type Given<T> = T extends Date
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: Given<T[Key]> }
    : T;

/** One call of the API. Its description is made from the very schema that verifies its requests. */
export interface Call<
  Takes extends z.ZodObject = z.ZodObject,
  Gives extends z.ZodType = z.ZodType,
> {
  readonly summary: string;
  readonly needs: Need;
  /** Where the right is needed, if not on the name in the address. */
  readonly on?: Parameters<typeof requires>[1];
  readonly takes: Takes;
  /** Whether the body is a file's bytes, so that parameters are in the query. */
  readonly takesBytes?: true;
  readonly gives: Gives;
  /** Of a success, if not just 200. The first is the usual one. */
  readonly statuses?: readonly number[];
}

/** A call with its address. */
export interface Addressed extends Call {
  readonly method: 'get' | 'put' | 'post' | 'delete';
  readonly path: string;
}

const calls = new WeakMap<Routes, Addressed[]>();

/** Adds a call, such as `GET /api/pages/*name`, to the routes. */
export function call<Takes extends z.ZodObject, Gives extends z.ZodType>(
  router: Routes,
  route: `${Uppercase<Addressed['method']>} /api/${string}`,
  description: Call<Takes, Gives>,
  answer: (ctx: RouteContext, request: z.output<Takes>) => Promise<Given<z.output<Gives>>>,
): void {
  const [verb = '', path = ''] = route.split(' ');
  const method = verb.toLowerCase() as Addressed['method'];
  const { needs, on, takes, takesBytes, statuses: [status = 200] = [] } = description;
  calls.set(router, [...callsOf(router), { ...description, method, path }]);
  router[method](path, requires(needs, on), async (ctx) => {
    const request = (await verify(takes, ctx, takesBytes && {})) as z.output<Takes>;
    ctx.status = status;
    const body = await answer(ctx, request);
    if (body !== undefined) ctx.body = body;
  });
}

/** The calls that have been added. */
export function callsOf(router: Routes): readonly Addressed[] {
  return calls.get(router) ?? [];
}
