import { Refusal } from '../../Refusal.js';
import { transfer, type Service } from '../../wiki/sync/transfer.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { demand, requires } from '../access.js';
import type { Context, Routes } from '../context.js';

/** Git's smart HTTP protocol. */
export function gitRoutes(router: Routes, wiki: Wiki): void {
  async function relay(ctx: Context, service: Service): Promise<void> {
    const ended = new AbortController();
    ctx.res.on('close', () => ended.abort());
    const answer = await transfer(wiki, {
      service,
      body: ctx.method === 'POST' ? ctx.req : undefined,
      header: (name) => ctx.get(name),
      ended: ended.signal,
    });
    ctx.status = answer.status;
    ctx.set('Content-Type', answer.type);
    ctx.body = answer.body;
  }

  router.get('/wiki.git', requires('read'), (ctx) => ctx.show('clone'));

  router.get('/wiki.git/info/refs', requires('read'), async (ctx) => {
    const { service } = ctx.query;
    if (service !== 'git-upload-pack' && service !== 'git-receive-pack') {
      throw new Refusal('forbidden', "The wiki speaks only git's smart HTTP protocol.");
    }
    if (service === 'git-receive-pack') demand(ctx, 'write');
    await relay(ctx, service);
  });

  router.post('/wiki.git/git-upload-pack', requires('read'), (ctx) =>
    relay(ctx, 'git-upload-pack'),
  );
  router.post('/wiki.git/git-receive-pack', requires('write'), (ctx) =>
    relay(ctx, 'git-receive-pack'),
  );
}
