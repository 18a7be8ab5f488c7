import { posix } from 'node:path';
import { z } from 'zod';
import { pageLink, uploadText, type LinkingPage } from '../../markup/index.js';
import { listPages } from '../../wiki/find/listing.js';
import { identityOf } from '../../wiki/look-up.js';
import { searchNames } from '../../wiki/search/names.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { query, window } from '../parameters.js';
import { linkingPage } from '../requests.js';
import { verify } from '../verify.js';

const linksRequest = z.object({ q: query, ...linkingPage, ...window(20, 100) });

/** What the editor completes `[[` with: names, each with the wiki text that links to it. */
export function editorApi(router: Routes, wiki: Wiki): void {
  router.get('/api/links', requires('read'), async (ctx) => {
    const { q, page, format = 'pwp', ...stretch } = await verify(linksRequest, ctx);
    const { items } = await (q === '' ? listPages(wiki, stretch) : searchNames(wiki, q, stretch));
    const links = items.map(({ name, title }) => ({
      name,
      title,
      text: linkTo(name, { name: page, format }),
    }));
    ctx.body = { links };
  });
}

function linkTo(fullName: string, on: LinkingPage): string {
  const { kind, name } = identityOf(fullName);
  if (kind !== 'page') return uploadText(name, on);
  // In a PWP label, the slash after a folder would have to be escaped.
  return pageLink(name, on, on.format === 'pwp' ? posix.basename(name) : name);
}
