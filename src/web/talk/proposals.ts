import { z } from 'zod';
import type { Window } from '../../wiki/find/listing.js';
import { acceptProposal, declineProposal } from '../../wiki/proposals/decide.js';
import { listProposals, proposedFile, reviewOf } from '../../wiki/proposals/review.js';
import { amendProposal } from '../../wiki/proposals/revise.js';
import { discussionOf, renderRemark } from '../../wiki/talk/discussion.js';
import { signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import { send } from '../answer/send.js';
import type { Context, RouteContext, Routes } from '../context.js';
import {
  description,
  flag,
  id,
  line,
  name,
  note,
  optional,
  text,
  window,
} from '../request/parameters.js';
import { proposalState } from '../request/shared.js';
import { verify } from '../request/verify.js';

const listRequest = z.object({
  state: proposalState.default('open'),
  ...window(50),
});
const reviewRequest = z.object({ id, ...window(20, 100) });
const decisionRequest = z.object({ id, ...note });
const acceptRequest = decisionRequest.extend({ head: text, confirm: flag });
const amendRequest = decisionRequest.extend({
  title: line,
  description: description.optional(),
  drop: optional(name),
  insist: optional(name),
});

/** Reviewing proposals. They are made by the forms that change pages. */
export function proposalRoutes(router: Routes): void {
  router.get('/proposals', requires('read'), async (ctx) => {
    const request = await verify(listRequest, ctx);
    ctx.show('proposals', {
      ...request,
      ...(await listProposals(ctx.wiki, request.state, request)),
    });
  });

  router.get('/proposals/:id', requires('read'), async (ctx) => {
    const request = await verify(reviewRequest, ctx);
    ctx.show('proposal', await screenOf(ctx, request.id, request));
  });

  router.get('/proposals/:id/raw/*path', requires('read'), async (ctx) => {
    const request = await verify(z.object({ id, path: name }), ctx);
    await send(ctx, await proposedFile(ctx.wiki, request.id, request.path));
  });

  router.post('/proposals/:id/accept', requires('write'), (ctx) =>
    act(ctx, acceptRequest, (request) => acceptProposal(ctx.wiki, signed(ctx, request))),
  );

  router.post('/proposals/:id/decline', requires('edit'), (ctx) =>
    act(ctx, decisionRequest, (request) => declineProposal(ctx.wiki, signed(ctx, request))),
  );

  router.post('/proposals/:id', requires('edit'), (ctx) =>
    act(ctx, amendRequest, (request) => amendProposal(ctx.wiki, signed(ctx, request))),
  );
}

async function screenOf(
  ctx: Context,
  proposal: string,
  stretch: Window = { limit: 20 },
): Promise<object> {
  const review = await reviewOf(ctx.wiki, proposal, stretch);
  return {
    review,
    next: review.next,
    description: await renderRemark(ctx.wiki, review.description),
    discussion: await discussionOf(ctx.wiki, { proposal }, { limit: 100 }),
  };
}

/** A refusal is shown on the proposal as it is by then, so that the next try is on what was seen. */
async function act<T extends { id: string }>(
  ctx: RouteContext,
  schema: z.ZodType<T>,
  action: (request: T) => Promise<unknown>,
): Promise<void> {
  const request = await verify(schema, ctx);
  await action(request).catch(async (error: unknown) => {
    ctx.state.form = {
      name: 'proposal',
      data: { ...(await screenOf(ctx, request.id)), typed: request },
    };
    throw error;
  });
  ctx.seeOther(ctx.wiki.addresses.to('proposals', request.id));
}
