import { z } from 'zod';
import type { Templates } from '../../views/Templates.js';
import { recentChanges } from '../../wiki/find/recent.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { nextAddress } from '../next-address.js';
import { originOf } from '../origin.js';
import { span, window } from '../parameters.js';
import { verify } from '../verify.js';

const feedRequest = z.object({ ...span, ...window(50) });

/** XML has no way to write these, not even as entities. */
const notInXml = /(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu;

/** Recent changes as an Atom feed. */
export function feedRoutes(router: Routes, wiki: Wiki, templates: Templates): void {
  router.get('/feed.atom', requires('read'), async (ctx) => {
    const { items, next } = await recentChanges(wiki, await verify(feedRequest, ctx));
    const feed = templates.render('feed', {
      settings: wiki.settings,
      url: wiki.addresses.to,
      origin: originOf(ctx),
      items,
      next: nextAddress(ctx, next),
      updated: items[0]?.date ?? new Date(0),
    });
    ctx.type = 'application/atom+xml; charset=utf-8';
    ctx.body = feed.replace(notInXml, '\ufffd');
  });
}
