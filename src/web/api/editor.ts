import { posix } from 'node:path';
import { z } from 'zod';
import { pageLink, uploadText, type LinkingPage } from '../../markup/index.js';
import { convert } from '../../wiki/edit/convert.js';
import { newNameOf } from '../../wiki/edit/new-page.js';
import { templateText } from '../../wiki/edit/templates.js';
import { listPages } from '../../wiki/find/listing.js';
import { identityOf } from '../../wiki/look-up.js';
import { searchNames } from '../../wiki/search/names.js';
import { authorOf } from '../access/author.js';
import { requires } from '../access/guards.js';
import { formatFrom } from '../answer/new-page-form.js';
import type { Routes } from '../context.js';
import { name, note, oneOf, query, shortText, text, window } from '../request/parameters.js';
import { linkingPage } from '../request/shared.js';
import { verify } from '../request/verify.js';

const linksRequest = z.object({ q: query, ...linkingPage, ...window(20, 100) });
const convertRequest = z.object({
  text,
  from: oneOf('html', 'pwp', 'md'),
  to: oneOf('pwp', 'md'),
  page: name.default(''),
});
const title = shortText(200).default('');
const namingRequest = z.object({ title, folder: name.default('') });
const templateRequest = z.object({ template: name, title, author: note.author, ...linkingPage });

/** What the editor asks for while someone writes. */
export function editorApi(router: Routes): void {
  router.get('/api/links', requires('read'), async (ctx) => {
    const { q, page, format = 'pwp', ...stretch } = await verify(linksRequest, ctx);
    const { items } = await (q === ''
      ? listPages(ctx.wiki, stretch)
      : searchNames(ctx.wiki, q, stretch));
    const links = items.map(({ name, title }) => ({
      name,
      title,
      text: linkTo(name, { name: page, format }),
    }));
    ctx.body = { links };
  });

  router.get('/api/new-name', requires('write'), async (ctx) => {
    const naming = await verify(namingRequest, ctx);
    ctx.body = {
      ...(await newNameOf(ctx.wiki, naming)),
      format: await formatFrom(ctx, naming.folder),
    };
  });

  router.get('/api/template/*template', requires('write'), async (ctx) => {
    const request = await verify(templateRequest, ctx);
    ctx.body = await templateText(ctx.wiki, {
      ...request,
      author: authorOf(ctx, request.author).name,
    });
  });

  router.post('/api/convert', requires('write'), async (ctx) => {
    const request = await verify(convertRequest, ctx);
    ctx.body = await convert(ctx.wiki, request);
  });
}

function linkTo(fullName: string, on: LinkingPage): string {
  const { kind, name } = identityOf(fullName);
  if (kind !== 'page') return uploadText(name, on);
  // In a PWP label, the slash after a folder would have to be escaped.
  return pageLink(name, on, on.format === 'pwp' ? posix.basename(name) : name);
}
