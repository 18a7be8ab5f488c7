import { Refusal } from '../../Refusal.js';
import { demandGit, transfer, type Service } from '../../wiki/sync/transfer.js';
import { authorOf } from '../access/author.js';
import { requires } from '../access/guards.js';
import { publicAddress } from '../answer/addresses.js';
import type { Context, Routes, Step } from '../context.js';

/** The second step of every route that hands out or takes in parts of the repository. */
export const whereGitIsOffered: Step = (ctx, next) => {
  demandGit(ctx.wiki);
  return next();
};

/** Git's smart HTTP protocol. */
export function gitRoutes(router: Routes): void {
  async function relay(ctx: Context, service: Service): Promise<void> {
    const ended = new AbortController();
    ctx.res.on('close', () => ended.abort());
    const answer = await transfer(
      ctx.wiki,
      {
        service,
        body: ctx.method === 'POST' ? ctx.req : undefined,
        header: (name) => ctx.get(name),
        ended: ended.signal,
      },
      {
        author: ctx.state.user && authorOf(ctx),
        addressOf: (id) => publicAddress(ctx, `proposals/${id}`),
      },
    );
    ctx.status = answer.status;
    ctx.set('Content-Type', answer.type);
    ctx.body = answer.body;
  }

  router.get('/wiki.git', requires('read'), whereGitIsOffered, (ctx) => ctx.show('clone'));

  router.get('/wiki.git/info/refs', requires('read'), whereGitIsOffered, async (ctx) => {
    const { service } = ctx.query;
    if (service !== 'git-upload-pack' && service !== 'git-receive-pack') {
      throw new Refusal('forbidden', "The wiki speaks only git's smart HTTP protocol.");
    }
    if (service === 'git-receive-pack') ctx.wiki.rights.demandEditing();
    await relay(ctx, service);
  });

  router.post('/wiki.git/git-upload-pack', requires('read'), whereGitIsOffered, (ctx) =>
    relay(ctx, 'git-upload-pack'),
  );
  router.post('/wiki.git/git-receive-pack', requires('edit'), whereGitIsOffered, (ctx) =>
    relay(ctx, 'git-receive-pack'),
  );
}
