import { z } from 'zod';
import type { Templates } from '../../views/Templates.js';
import { recentChanges } from '../../wiki/find/recent.js';
import { requires } from '../access/guards.js';
import { firstAddress, hereOf, nextAddress, publicOrigin } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { span, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const feedRequest = z.object({ ...span, ...window(50) });

/** XML has no way to write these, not even as entities. */
const notInXml = /(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu;

/** Recent changes as an Atom feed. */
export function feedRoutes(router: Routes, templates: Templates): void {
  router.get('/feed.atom', requires('read'), async (ctx) => {
    const { items, next } = await recentChanges(ctx.wiki, await verify(feedRequest, ctx));
    const feed = templates.render('feed', {
      settings: ctx.wiki.settings,
      url: ctx.wiki.addresses.to,
      origin: publicOrigin(ctx),
      here: hereOf(ctx),
      // A part of the changes is a feed of its own.
      part: firstAddress(ctx).replace(/^[^?]*/, ''),
      items,
      next: nextAddress(ctx, next),
      updated: items[0]?.date ?? new Date(0),
    });
    ctx.type = 'application/atom+xml; charset=utf-8';
    ctx.body = feed.replace(notInXml, '\ufffd');
  });
}
