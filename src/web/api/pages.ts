import { z } from 'zod';
import { leafOf } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { commitChanges } from '../../wiki/edit/batch.js';
import { erase } from '../../wiki/edit/erase.js';
import { savePage } from '../../wiki/edit/save.js';
import { listPages } from '../../wiki/find/listing.js';
import { pagesTagged } from '../../wiki/find/tags.js';
import { viewPage } from '../../wiki/read/view.js';
import { signed } from '../access/author.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { preconditionOf } from '../request/body-headers.js';
import {
  format,
  markup,
  name,
  note,
  optional,
  revision,
  text,
  window,
} from '../request/parameters.js';
import { eraseRequest, pageChanges } from '../request/shared.js';
import { committed, next, titled } from './answers.js';
import { call } from './call.js';

const listRequest = z.object({ tag: optional(name), ...window(500) });
const readRequest = z.object({ name, rev: revision });
const saveRequest = z.object({ name, text, base: revision, format, ...note });
const commitRequest = z.object({ changes: pageChanges, ...note });

const listed = z.object({
  pages: z.array(titled.extend({ modified: z.date(), size: z.int() })),
  next,
});
const page = committed.extend({
  name: z.string(),
  title: z.string(),
  tags: z.array(z.string()),
  format: markup,
  text: z.string(),
  html: z.string(),
});
const saved = committed.extend({ merged: z.boolean() });

/** Listing, reading and saving pages. */
export function pagesApi(router: Routes): void {
  call(
    router,
    'GET /api/pages',
    {
      summary: 'List the pages, or those with a tag',
      needs: 'read',
      takes: listRequest,
      gives: listed,
    },
    async (ctx, { tag, ...stretch }) => {
      const { items, next } = await (tag === undefined
        ? listPages(ctx.wiki, stretch)
        : pagesTagged(ctx.wiki, tag, stretch));
      const pages = items.map(({ name, title, modified, size }) => ({
        name,
        title,
        modified,
        size,
      }));
      return { pages, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/pages/*name',
    { summary: 'Read a page', needs: 'read', takes: readRequest, gives: page },
    async (ctx, request) => {
      const {
        name,
        title = leafOf(name),
        tags,
        format,
        text,
        html,
        revision,
      } = await viewPage(ctx.wiki, request.name, request.rev);
      ctx.state.revision = revision;
      return { name, title, tags, format, text, html, revision };
    },
  );

  call(
    router,
    'PUT /api/pages/*name',
    {
      summary: 'Create a page, or change it from its base revision',
      needs: 'write',
      statuses: [200, 201],
      takes: saveRequest,
      gives: saved,
    },
    async (ctx, request) => {
      const result = await savePage(ctx.wiki, {
        ...signed(ctx, request),
        precondition: preconditionOf(ctx),
      });
      if (result.kind === 'conflict') {
        const { message, name, text, base } = result;
        throw new Refusal('conflict', message, { details: { name, text, revision: base || null } });
      }
      if (result.created) ctx.status = 201;
      return { revision: result.revision, merged: result.merged };
    },
  );

  call(
    router,
    'DELETE /api/pages/*name',
    {
      summary: 'Move a page to the trash',
      needs: 'write',
      statuses: [204],
      takes: eraseRequest,
      gives: z.void(),
    },
    async (ctx, request) => {
      await erase(ctx.wiki, { ...signed(ctx, request), precondition: preconditionOf(ctx) });
    },
  );

  call(
    router,
    'POST /api/commit',
    {
      summary: 'Change many pages in one commit, or none',
      needs: 'write',
      takes: commitRequest,
      gives: committed,
    },
    async (ctx, request) => ({
      revision: await commitChanges(ctx.wiki, request.changes, signed(ctx, request)),
    }),
  );
}
