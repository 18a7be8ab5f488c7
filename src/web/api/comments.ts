import { z } from 'zod';
import type { Window } from '../../wiki/find/listing.js';
import { addComment, changeComment, type Commented } from '../../wiki/talk/comment.js';
import { listComments } from '../../wiki/talk/discussion.js';
import { signed } from '../access/author.js';
import { nextAddress } from '../answer/addresses.js';
import type { Context, Routes } from '../context.js';
import { id, name, window } from '../request/parameters.js';
import { commentChangeRequest, commentFields } from '../request/shared.js';
import { created, next } from './answers.js';
import { call } from './call.js';

const onPage = z.object({ name });
const onProposal = z.object({ id });

const comment = created.extend({
  author: z.string(),
  date: z.date(),
  text: z.string(),
  quote: z.string().nullable(),
  lead: z.string().nullable(),
  outdated: z.boolean(),
  replyTo: z.string().nullable(),
  resolved: z.boolean(),
  edited: z.boolean(),
});
const listed = z.object({ comments: z.array(comment), next });

/** Comments on pages and proposals. */
export function commentsApi(router: Routes): void {
  call(
    router,
    'GET /api/comments/*name',
    {
      summary: 'List the comments on a page',
      needs: 'read',
      takes: onPage.extend(window(500)),
      gives: listed,
    },
    (ctx, { name, ...stretch }) => list(ctx, { name }, stretch),
  );

  call(
    router,
    'POST /api/comments/*name',
    {
      summary: 'Comment on a page, or on a passage of it',
      needs: 'read',
      statuses: [201],
      takes: onPage.extend(commentFields),
      gives: created,
    },
    async (ctx, { name, ...rest }) => ({
      id: await addComment(ctx.wiki, { name }, signed(ctx, rest)),
    }),
  );

  call(
    router,
    'GET /api/proposals/:id/comments',
    {
      summary: 'List the comments on a proposal',
      needs: 'read',
      takes: onProposal.extend(window(500)),
      gives: listed,
    },
    (ctx, { id: proposal, ...stretch }) => list(ctx, { proposal }, stretch),
  );

  call(
    router,
    'POST /api/proposals/:id/comments',
    {
      summary: 'Comment on a proposal',
      needs: 'read',
      statuses: [201],
      takes: onProposal.extend(commentFields),
      gives: created,
    },
    async (ctx, { id: proposal, ...rest }) => ({
      id: await addComment(ctx.wiki, { proposal }, signed(ctx, rest)),
    }),
  );

  call(
    router,
    'POST /api/comment/:id',
    {
      summary: 'Edit or remove a comment, or resolve or reopen its thread',
      needs: 'read',
      statuses: [204],
      takes: commentChangeRequest,
      gives: z.void(),
    },
    async (ctx, request) => {
      await changeComment(ctx.wiki, signed(ctx, request));
    },
  );
}

async function list(
  ctx: Context,
  on: Commented,
  stretch: Window,
): Promise<z.output<typeof listed>> {
  const { items, next } = await listComments(ctx.wiki, on, stretch);
  return { comments: [...items], next: nextAddress(ctx, next) };
}
