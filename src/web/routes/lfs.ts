import { z } from 'zod';
import { Refusal } from '../../Refusal.js';
import { lfsDownload, lfsUpload, verdictOn } from '../../wiki/sync/lfs.js';
import { requires } from '../access/guards.js';
import { originOf } from '../answer/addresses.js';
import { statusFor } from '../answer/errors.js';
import { send } from '../answer/send.js';
import type { Context, Routes } from '../context.js';
import { checkBodyHeaders } from '../request/body-headers.js';
import { flag } from '../request/parameters.js';
import { verify } from '../request/verify.js';
import { whereGitIsOffered } from './git.js';

const route = 'wiki.git/info/lfs/objects';

const oid = z.string().regex(/^[\da-f]{64}$/, { error: 'must be a SHA-256 in hexadecimal' });
const size = z.coerce.number().int().min(0);
const batchRequest = z.object({
  operation: z.enum(['download', 'upload'], { error: 'must be download or upload' }),
  objects: z.array(z.object({ oid, size })).max(1000),
  ref: z.object({ name: z.string() }).nullish(),
  hash_algo: z.literal('sha256', { error: 'must be sha256' }).optional(),
});

/** Git LFS, with basic transfers. There are no locks, and so their addresses answer 404. */
export function lfsRoutes(router: Routes): void {
  router.post(`/${route}/batch`, requires('read'), whereGitIsOffered, async (ctx) => {
    const { operation, objects, ref } = await verify(batchRequest, ctx);
    const review = ref?.name.includes('refs/for/') ? 1 : undefined;
    if (operation === 'upload') demandUpload(ctx, review === 1);
    const answers = objects.map((object) => {
      const verdict = verdictOn(ctx.wiki, operation, object);
      if (verdict instanceof Refusal) {
        return { ...object, error: { code: statusFor(verdict), message: verdict.message } };
      }
      const href =
        originOf(ctx) + ctx.wiki.addresses.to(route, object.oid, { size: object.size, review });
      return verdict === 'done' ? object : { ...object, actions: { [operation]: { href } } };
    });
    ctx.body = { transfer: 'basic', objects: answers, hash_algo: 'sha256' };
    ctx.set('Content-Type', 'application/vnd.git-lfs+json');
  });

  router.get(`/${route}/:oid`, requires('read'), whereGitIsOffered, async (ctx) => {
    await send(ctx, lfsDownload(ctx.wiki, (await verify(z.object({ oid }), ctx)).oid));
  });

  router.put(`/${route}/:oid`, requires('edit'), whereGitIsOffered, async (ctx) => {
    const { review = false, ...pointer } = await verify(
      z.object({ oid, size: size.default(ctx.request.length), review: flag }),
      ctx,
      {},
    );
    demandUpload(ctx, review);
    checkBodyHeaders(ctx);
    // A request that is destroyed cannot be told why it was refused.
    const body = ctx.req.iterator({ destroyOnReturn: false });
    await lfsUpload(ctx.wiki, pointer, body).finally(() => ctx.req.resume());
    ctx.status = 200;
  });
}

/** Whoever may only propose sends content only with a proposal. */
function demandUpload({ wiki: { rights } }: Context, isForReview: boolean): void {
  rights.demandEditing();
  if (!isForReview && !rights.mayAnywhere('write')) throw rights.refusalOf('write');
}
