import { Router } from '@koa/router';
import { Refusal } from '../Refusal.js';
import type { Extras, RouteContext, Routes, State, Step } from './context.js';

/**
 * Hands a request to its route. A router tries all its routes on every request, so each first
 * segment of a path gets a router of its own, with just the routes that could match. A route's first
 * segment is therefore never a parameter.
 */
export function dispatch(router: Routes): Step {
  const narrowedTo = (segment: string): Routes => {
    const part = new Router<State, Extras>();
    part.stack = router.stack.filter(
      ({ path }) => typeof path !== 'string' || firstSegment(path) === segment,
    );
    return part;
  };
  const segments = router.stack.flatMap(({ path }) =>
    typeof path === 'string' ? firstSegment(path) : [],
  );
  const parts = new Map(
    [...new Set(segments)].map((segment) => [segment, narrowedTo(segment).routes()]),
  );
  const whole = router.routes();
  return (ctx, next): unknown =>
    (parts.get(firstSegment(ctx.path)) ?? whole)(ctx as RouteContext, next);
}

/** Refuses what no route took. */
export function unrouted(router: Routes): Step {
  return (ctx) => {
    const methods = router.match(ctx.path, ctx.method).path.flatMap((route) => route.methods);
    if (methods.length === 0) throw new Refusal('not_found', 'There is nothing at this address.');
    const allowed = [...new Set(methods)].join(', ');
    ctx.set('Allow', allowed);
    throw new Refusal('method_not_allowed', `This address takes ${allowed}, not ${ctx.method}.`);
  };
}

function firstSegment(path: string): string {
  return path.split('/', 2)[1] ?? '';
}
