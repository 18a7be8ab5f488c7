import { z } from 'zod';
import { pagesTagged, tagTree } from '../../wiki/find/tags.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { name, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const tagsRequest = z.object(window(1000));
const tagRequest = z.object({ tag: name, ...window(500) });

/** All tags, and the pages of one. */
export function tagRoutes(router: Routes): void {
  router.get('/tags', requires('read'), async (ctx) => {
    ctx.show('tags', await tagTree(ctx.wiki, await verify(tagsRequest, ctx)));
  });

  router.get('/tags/*tag', requires('read'), async (ctx) => {
    const { tag, ...stretch } = await verify(tagRequest, ctx);
    const { items: branches } = await tagTree(ctx.wiki, { limit: stretch.limit }, tag);
    ctx.show('tagged', { tag, branches, ...(await pagesTagged(ctx.wiki, tag, stretch)) });
  });
}
