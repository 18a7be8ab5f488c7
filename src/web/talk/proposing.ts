import type { z } from 'zod';
import { propose, refuseEmpty, type ProposalWish } from '../../wiki/proposals/propose.js';
import type { Wiki } from '../../wiki/Wiki.js';
import type { Context } from '../context.js';
import type { proposing } from '../request/shared.js';

type Wish = z.output<z.ZodObject<typeof proposing>>;

/** What a form's action gave; and the id of the proposal that it went into, if it did. */
export interface Done<T> {
  readonly result: T;
  readonly proposal: string | undefined;
}

/** Does what a form asks, in the wiki or as a proposal. */
export async function doOrPropose<T>(
  ctx: Context,
  { propose: isProposal, proposal: id, opened }: Wish & Pick<ProposalWish, 'opened'>,
  action: (wiki: Wiki) => Promise<T>,
): Promise<Done<T>> {
  if (!isProposal) return { result: await action(ctx.wiki), proposal: undefined };
  const { result, id: proposal } = await propose(ctx.wiki, { id, opened }, action);
  return { result, proposal };
}

/** Leads on to the proposal that a change went into, if it was to go into one. Tells whether it did. */
export function leadsToProposal(ctx: Context, request: Wish, { proposal }: Done<unknown>): boolean {
  if (!request.propose) return false;
  ctx.seeOther(ctx.wiki.addresses.to('proposals', proposal ?? refuseEmpty()));
  return true;
}
