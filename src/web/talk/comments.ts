import { z } from 'zod';
import { addComment, changeComment, type Commented } from '../../wiki/talk/comment.js';
import { discussionOf } from '../../wiki/talk/discussion.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Context, Routes } from '../context.js';
import { id, name, window } from '../request/parameters.js';
import { commentChangeRequest, commentFields } from '../request/shared.js';
import { verify } from '../request/verify.js';

const pageRequest = z.object({
  name,
  quote: commentFields.quote,
  lead: commentFields.lead,
  ...window(100),
});
const proposalRequest = z.object({ proposal: id, ...window(100) });

/** Comments, as plain forms. Whether someone may comment is the action's business. */
export function commentRoutes(router: Routes): void {
  router.get('/comments/*name', requires('read'), async (ctx) => {
    const { name, quote, lead, ...stretch } = await verify(pageRequest, ctx);
    const discussion = await discussionOf(ctx.wiki, { name }, stretch);
    ctx.show('comments', { name: discussion.name, discussion, typed: { quote, lead } });
  });

  router.get('/proposals/:proposal/comments', requires('read'), async (ctx) => {
    const { proposal, ...stretch } = await verify(proposalRequest, ctx);
    ctx.show('comments', {
      proposal,
      discussion: await discussionOf(ctx.wiki, { proposal }, stretch),
    });
  });

  router.post('/comments/*name', requires('read'), async (ctx) => {
    const { name, ...comment } = await verify(pageRequest.extend(commentFields), ctx);
    await add(ctx, { name }, comment);
  });

  router.post('/proposals/:proposal/comments', requires('read'), async (ctx) => {
    const { proposal, ...comment } = await verify(proposalRequest.extend(commentFields), ctx);
    await add(ctx, { proposal }, comment);
  });

  router.post('/comment/:id', requires('read'), async (ctx) => {
    const request = await verify(commentChangeRequest, ctx);
    leadTo(ctx, await changeComment(ctx.wiki, signed(ctx, request)), request.id);
  });
}

async function add(
  ctx: Context,
  on: Commented,
  comment: z.output<z.ZodObject<typeof commentFields>>,
): Promise<void> {
  const id = await addComment(ctx.wiki, on, signed(ctx, comment));
  rememberAuthor(ctx, comment.author);
  leadTo(ctx, on, id);
}

function leadTo(ctx: Context, on: Commented, id: string): void {
  const { to } = ctx.wiki.addresses;
  ctx.seeOther(
    `${'name' in on ? to('comments', on.name) : to('proposals', on.proposal)}#comment:${id}`,
  );
}
