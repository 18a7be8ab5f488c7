import type { Settings } from '../../config/settings.js';
import { endStep } from '../../debug.js';
import { Refusal } from '../../Refusal.js';
import { hasCode } from '../../support/failures.js';
import type { Context, RouteContext, Step } from '../context.js';

/**
 * What a route asks of whoever uses it. `login` and `manage` are `read` and `admin` for accounts, where a
 * token will not do: with those, it could make another. `edit` is to write or to propose.
 */
export type Need = 'nothing' | 'read' | 'edit' | 'write' | 'admin' | 'login' | 'manage';

/** The name on which a route needs its right. */
type Subject = (params: Partial<Record<string, string>>) => string | undefined;

/** For a route that changes something other than the name in its address. The write itself checks that. */
export const anywhere: Subject = () => undefined;

const needs = new WeakMap<object, Need>();

/** The first step of every route. What may not be read needs no guard, since it is not there. */
export function requires(need: Need, subject: Subject = ({ name, from }) => name ?? from): Step {
  const guard: Step = (ctx, next) => {
    const { rights } = ctx.wiki;
    const { params } = ctx as RouteContext;
    if (need === 'write') rights.demand(need, subject(params));
    else if (need === 'edit') rights.demandEditing(subject(params));
    else demand(ctx, need);
    endStep(`access (${need})`);
    const isGuest = need === 'read' && !rights.user && !rights.may('read', '');
    return isGuest ? askingToLogIn(ctx, next) : next();
  };
  needs.set(guard, need);
  return guard;
}

/** What a step requires, if it came from `requires`. */
export function needOf(step: object | undefined): Need | undefined {
  return step && needs.get(step);
}

/** Whether the sender is an admin. In an open wiki without accounts, whoever sits at its machine is. */
export function isAdmin({ wiki, state, method }: Context): boolean {
  const { rights, settings } = wiki;
  if (rights.user) return rights.mayManage(method !== 'GET' && method !== 'HEAD');
  const hasNoUsers = !state.hasAccounts && !offersSignOn(settings);
  return rights.isOpenToAll && state.isLocal === true && hasNoUsers;
}

/** Whether people can log in without having an account yet. */
function offersSignOn({ proxy, oidc }: Settings): boolean {
  return proxy.userHeader !== undefined || oidc.issuer !== undefined;
}

function demand(ctx: Context, need: Exclude<Need, 'edit' | 'write'>): void {
  const { rights } = ctx.wiki;
  const { user } = rights;
  if (need === 'nothing') return;
  if (need === 'read') {
    rights.demand(need);
    return;
  }
  if (need === 'admin' ? isAdmin(ctx) : user && !user.scope && (need === 'login' || isAdmin(ctx))) {
    return;
  }

  if (user && need !== 'login' && user.role !== 'admin') {
    throw new Refusal(
      'forbidden',
      `This takes the role admin, and ${user.name} has the role ${user.role}.`,
    );
  }
  if (user) throw new Refusal('forbidden', 'This token cannot do that. Log in instead.');
  if (need === 'login') throw new Refusal('unauthorized', 'Log in first.');
  if (ctx.state.hasAccounts || offersSignOn(ctx.wiki.settings)) {
    throw new Refusal('unauthorized', 'Log in to do this as an admin.');
  }
  const setup = ctx.wiki.addresses.to('setup');
  throw new Refusal(
    'forbidden',
    `This is for admins. Make one at ${setup}, or with pwp user add on the server.`,
  );
}

/** A private wiki may have public parts. For all else, a stranger needs the login form, and not a 404. */
async function askingToLogIn(ctx: Context, next: () => Promise<unknown>): Promise<void> {
  try {
    await next();
    if (ctx.status !== 404) return;
  } catch (error) {
    if (!hasCode(error, 'not_found')) throw error;
  }
  throw new Refusal('unauthorized', 'Log in to read this wiki.');
}
