import { endStep } from '../debug.js';
import { Refusal } from '../Refusal.js';
import type { Context, Step } from './context.js';

/** What a route asks of whoever uses it. */
export type Need = 'nothing' | 'read' | 'write';

const guards = new WeakSet<object>();

/** The first step of every route. */
export function requires(need: Need): Step {
  const guard: Step = (ctx, next) => {
    demand(ctx, need);
    endStep(`access (${need})`);
    return next();
  };
  guards.add(guard);
  return guard;
}

/** Refuses a request whose sender may not do something. */
export function demand(ctx: Context, need: Need): void {
  if (may(ctx, need)) return;
  throw new Refusal('forbidden', `The wiki's settings do not let you ${need} here.`);
}

/** Whether the sender of a request may do something. */
export function may(ctx: Context, need: Need): boolean {
  const { access } = ctx.wiki.settings;
  return need === 'nothing' || (access.read === 'anyone' && access[need] === 'anyone');
}

/** Whether a step came from `requires`. */
export function isGuard(step: object | undefined): boolean {
  return step !== undefined && guards.has(step);
}
