import { posix } from 'node:path';
import { z } from 'zod';
import { formats } from '../../links/endings.js';
import { pageLink, uploadText, type LinkingPage } from '../../markup/writing/spelling.js';
import { convert } from '../../wiki/edit/convert.js';
import { newNameOf } from '../../wiki/edit/new-page.js';
import { templateText } from '../../wiki/edit/templates.js';
import { listPages } from '../../wiki/find/listing.js';
import { identityOf } from '../../wiki/look-up.js';
import { preview } from '../../wiki/read/preview.js';
import { searchNames } from '../../wiki/search/names.js';
import { authorOf } from '../access/author.js';
import { formatFrom } from '../answer/new-page-form.js';
import type { Routes } from '../context.js';
import {
  format,
  markup,
  name,
  note,
  oneOf,
  query,
  shortText,
  text,
  window,
} from '../request/parameters.js';
import { linkingPage } from '../request/shared.js';
import { titled } from './answers.js';
import { call } from './call.js';

const linksRequest = z.object({ q: query, ...linkingPage, ...window(20, 100) });
const convertRequest = z.object({
  text,
  from: oneOf('html', ...formats),
  to: markup,
  page: name.default(''),
});
const title = shortText(200).default('');
const namingRequest = z.object({ title, folder: name.default('') });
const templateRequest = z.object({ template: name, title, author: note.author, ...linkingPage });
const previewRequest = z.object({ name: name.default(''), text, format });

const links = z.object({ links: z.array(titled.extend({ text: z.string() })) });
const newName = z.object({
  name: z.string(),
  format: markup,
  problem: z.string().optional(),
  taken: z.string().optional(),
});

/** What the editor asks for while someone writes. */
export function editorApi(router: Routes): void {
  call(
    router,
    'GET /api/links',
    { summary: 'Complete a link', needs: 'read', takes: linksRequest, gives: links },
    async ({ wiki }, { q, page, format = 'pwp', ...stretch }) => {
      const { items } = await (q === '' ? listPages(wiki, stretch) : searchNames(wiki, q, stretch));
      return {
        links: items.map(({ name, title }) => ({
          name,
          title,
          text: linkTo(name, { name: page, format }),
        })),
      };
    },
  );

  call(
    router,
    'GET /api/new-name',
    {
      summary: 'Learn the name that a title would give',
      needs: 'edit',
      takes: namingRequest,
      gives: newName,
    },
    async (ctx, naming) => ({
      ...(await newNameOf(ctx.wiki, naming)),
      format: await formatFrom(ctx, naming.folder),
    }),
  );

  call(
    router,
    'GET /api/template/*template',
    {
      summary: 'Fill in a template',
      needs: 'edit',
      takes: templateRequest,
      gives: z.object({ text: z.string(), format: markup }),
    },
    (ctx, request) =>
      templateText(ctx.wiki, { ...request, author: authorOf(ctx, request.author).name }),
  );

  call(
    router,
    'POST /api/convert',
    {
      summary: 'Convert a text to a markup',
      needs: 'edit',
      takes: convertRequest,
      gives: z.object({ text: z.string(), losses: z.array(z.string()) }),
    },
    (ctx, request) => convert(ctx.wiki, request),
  );

  call(
    router,
    'POST /api/preview',
    {
      summary: 'Render a text as a page',
      needs: 'edit',
      takes: previewRequest,
      gives: z.object({ html: z.string(), title: z.string().optional() }),
    },
    async (ctx, request) => {
      const { html, title } = await preview(ctx.wiki, request);
      return { html, title };
    },
  );
}

function linkTo(fullName: string, on: LinkingPage): string {
  const { kind, name } = identityOf(fullName);
  if (kind !== 'page') return uploadText(name, on);
  // In a PWP label, the slash after a folder would have to be escaped.
  return pageLink(name, on, on.format === 'pwp' ? posix.basename(name) : name);
}
