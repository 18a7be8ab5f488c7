// Who may do what is decided here, and nowhere else.
import { endStep } from '../../debug.js';
import { Refusal } from '../../Refusal.js';
import type { Context, Step } from '../context.js';

/** What a route asks of whoever uses it. */
export type Need = 'nothing' | 'read' | 'write' | 'admin';

const needs = new WeakMap<object, Need>();

/** The first step of every route. */
export function requires(need: Need): Step {
  const guard: Step = (ctx, next) => {
    demand(ctx, need);
    endStep(`access (${need})`);
    return next();
  };
  needs.set(guard, need);
  return guard;
}

/** What a step requires, if it came from `requires`. */
export function needOf(step: object | undefined): Need | undefined {
  return step && needs.get(step);
}

/** Whether the sender of a request may do something. */
export function may(ctx: Context, need: Need): boolean {
  const { user, isLocal, hasAccounts } = ctx.state;
  const { access, proxy } = ctx.wiki.settings;
  const isOpen = access.read === 'anyone' && (access.write ?? 'anyone') === 'anyone';
  switch (need) {
    case 'nothing':
      return true;
    case 'read':
      return access.read === 'anyone' || user !== undefined;
    case 'write':
      return (
        access.write !== 'nobody' && (isOpen || user?.role === 'editor' || user?.role === 'admin')
      );
    case 'admin':
      if (user) return user.role === 'admin';
      return isOpen && isLocal === true && !hasAccounts && proxy.userHeader === undefined;
  }
}

/** Refuses a request whose sender may not do something, and says what would help. */
export function demand(ctx: Context, need: Need): void {
  if (may(ctx, need)) return;
  const { user, hasAccounts } = ctx.state;
  if (need === 'write' && ctx.wiki.settings.access.write === 'nobody' && may(ctx, 'read')) {
    throw new Refusal('forbidden', 'This wiki is read-only.');
  }
  if (user) {
    const role = need === 'admin' ? 'admin' : 'editor';
    throw new Refusal(
      'forbidden',
      `This takes the role ${role}, and ${user.name} has the role ${user.role}.`,
    );
  }
  if (need === 'admin' && !hasAccounts) {
    throw new Refusal(
      'forbidden',
      'This is for admins. To make one, run pwp user add on the server.',
    );
  }
  const purposes = {
    nothing: '',
    read: 'read this wiki',
    write: 'change this wiki',
    admin: 'do this as an admin',
  };
  throw new Refusal('unauthorized', `Log in to ${purposes[need]}.`);
}
