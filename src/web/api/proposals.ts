import { z } from 'zod';
import { acceptProposal, declineProposal } from '../../wiki/proposals/decide.js';
import { proposePages } from '../../wiki/proposals/propose.js';
import { listProposals, reviewOf } from '../../wiki/proposals/review.js';
import { signed } from '../access/author.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { description, flag, id, note, shortText, text, window } from '../request/parameters.js';
import { pageChanges, proposalState } from '../request/shared.js';
import { action, commitHash, committed, created, next } from './answers.js';
import { call } from './call.js';

const proposeRequest = z.object({
  title: shortText(200).trim().min(1, { error: 'is empty' }),
  description: description.optional(),
  changes: pageChanges,
  author: note.author,
});
const listRequest = z.object({
  state: proposalState.default('open'),
  ...window(500),
});
const declineRequest = z.object({ id, author: note.author });
const acceptRequest = declineRequest.extend({ head: text, confirm: flag });

const listed = created.extend({
  title: z.string(),
  author: z.string(),
  state: proposalState,
  head: commitHash,
  date: z.date(),
});
const file = z.object({
  name: z.string(),
  action,
  from: z.string().optional(),
  clash: z.string().optional(),
});
const proposal = listed.extend({
  description: z.string(),
  files: z.array(file),
  revision: commitHash.optional(),
});

/** Making and deciding on proposals. */
export function proposalsApi(router: Routes): void {
  call(
    router,
    'POST /api/proposals',
    {
      summary: 'Propose changes to pages',
      needs: 'edit',
      statuses: [201],
      takes: proposeRequest,
      gives: created,
    },
    async (ctx, request) => ({ id: await proposePages(ctx.wiki, signed(ctx, request)) }),
  );

  call(
    router,
    'POST /api/proposals/:id',
    {
      summary: 'Add changes to a proposal, in place of those that it has for the same pages',
      needs: 'edit',
      takes: proposeRequest.omit({ title: true }).extend({ id }),
      gives: created,
    },
    async (ctx, request) => ({ id: await proposePages(ctx.wiki, signed(ctx, request)) }),
  );

  call(
    router,
    'GET /api/proposals',
    {
      summary: 'List the open proposals, or those in another state',
      needs: 'read',
      takes: listRequest,
      gives: z.object({ proposals: z.array(listed), next }),
    },
    async (ctx, request) => {
      const { items, next } = await listProposals(ctx.wiki, request.state, request);
      return { proposals: items, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/proposals/:id',
    { summary: 'Read a proposal', needs: 'read', takes: z.object({ id }), gives: proposal },
    async (ctx, request) => {
      const { id, title, author, state, head, date, description, revision, files } = await reviewOf(
        ctx.wiki,
        request.id,
        { limit: 0 },
      );
      const outlines = files.map(({ name, action, from, clash }) => ({
        name,
        action,
        from,
        clash,
      }));
      return { id, title, author, state, head, date, description, revision, files: outlines };
    },
  );

  call(
    router,
    'POST /api/proposals/:id/accept',
    {
      summary: 'Take a proposal into the wiki, as it was at this head',
      needs: 'write',
      takes: acceptRequest,
      gives: committed,
    },
    async (ctx, request) => ({ revision: await acceptProposal(ctx.wiki, signed(ctx, request)) }),
  );

  call(
    router,
    'POST /api/proposals/:id/decline',
    {
      summary: 'Decline a proposal, or withdraw your own',
      needs: 'edit',
      takes: declineRequest,
      gives: committed,
    },
    async (ctx, request) => ({ revision: await declineProposal(ctx.wiki, signed(ctx, request)) }),
  );
}
