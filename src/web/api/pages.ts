import { z } from 'zod';
import { leafOf } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { erase } from '../../wiki/edit/erase.js';
import { moveFolder } from '../../wiki/edit/move.js';
import { quickEdit } from '../../wiki/edit/quick-edit.js';
import { copy, rename } from '../../wiki/edit/rename.js';
import { savePage } from '../../wiki/edit/save.js';
import { switchMarkup } from '../../wiki/edit/switch-markup.js';
import { tick } from '../../wiki/edit/tick.js';
import { listPages } from '../../wiki/find/listing.js';
import { pagesTagged } from '../../wiki/find/tags.js';
import { preview } from '../../wiki/read/preview.js';
import { view } from '../../wiki/read/view.js';
import { refreshReports } from '../../wiki/reports/report.js';
import { signed } from '../access/author.js';
import { anywhere, requires } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { preconditionOf } from '../request/body-headers.js';
import { format, name, note, optional, revision, text, window } from '../request/parameters.js';
import {
  eraseRequest,
  folderMoveRequest,
  moveRequest,
  quickEditRequest,
  refreshRequest,
  switchRequest,
  tickRequest,
} from '../request/shared.js';
import { verify } from '../request/verify.js';

const listRequest = z.object({ tag: optional(name), ...window(500) });
const readRequest = z.object({ name, rev: revision });
const saveRequest = z.object({ name, text, base: revision, format, ...note });
const previewRequest = z.object({ name: name.default(''), text, format });

/** Listing, reading and changing pages. */
export function pagesApi(router: Routes): void {
  router.get('/api/pages', requires('read'), async (ctx) => {
    const { tag, ...stretch } = await verify(listRequest, ctx);
    const { items, next } = await (tag === undefined
      ? listPages(ctx.wiki, stretch)
      : pagesTagged(ctx.wiki, tag, stretch));
    const pages = items.map(({ name, title, modified, size }) => ({ name, title, modified, size }));
    ctx.body = { pages, next: nextAddress(ctx, next) };
  });

  router.get('/api/pages/*name', requires('read'), async (ctx) => {
    const request = await verify(readRequest, ctx);
    const page = await view(ctx.wiki, request.name, request.rev);
    if (page.kind === 'absent') throw new Refusal('not_found', page.message);
    if (page.kind === 'upload') {
      throw new Refusal('not_found', `"${page.name}" is an upload, not a page.`);
    }
    const { name, title = leafOf(name), tags, format, text, html, revision } = page;
    ctx.state.revision = revision;
    ctx.body = { name, title, tags, format, text, html, revision };
  });

  router.put('/api/pages/*name', requires('write'), async (ctx) => {
    const edit = signed(ctx, await verify(saveRequest, ctx));
    const result = await savePage(ctx.wiki, { ...edit, precondition: preconditionOf(ctx) });
    if (result.kind === 'saved') {
      ctx.status = result.created ? 201 : 200;
      ctx.body = { revision: result.revision, merged: result.merged };
    } else {
      const { message, name, text, base } = result;
      ctx.status = 409;
      ctx.body = { error: { code: 'conflict', message }, name, text, revision: base || null };
    }
  });

  router.delete('/api/pages/*name', requires('write'), async (ctx) => {
    const erasure = signed(ctx, await verify(eraseRequest, ctx));
    await erase(ctx.wiki, { ...erasure, precondition: preconditionOf(ctx) });
    ctx.status = 204;
  });

  router.post('/api/quickedit/*name', requires('write'), async (ctx) => {
    ctx.body = {
      revision: await quickEdit(ctx.wiki, signed(ctx, await verify(quickEditRequest, ctx))),
    };
  });

  router.post('/api/task/*name', requires('write'), async (ctx) => {
    ctx.body = await tick(ctx.wiki, signed(ctx, await verify(tickRequest, ctx)));
  });

  router.post('/api/refresh/*name', requires('write'), async (ctx) => {
    ctx.body = await refreshReports(ctx.wiki, signed(ctx, await verify(refreshRequest, ctx)));
  });

  for (const [route, move] of Object.entries({ rename, copy })) {
    const guard = move === copy ? requires('write', anywhere) : requires('write');
    router.post(`/api/${route}/*name`, guard, async (ctx) => {
      ctx.body = await move(ctx.wiki, signed(ctx, await verify(moveRequest, ctx)));
    });
  }

  router.post('/api/move', requires('write'), async (ctx) => {
    const { revision } = await moveFolder(
      ctx.wiki,
      signed(ctx, await verify(folderMoveRequest, ctx)),
    );
    ctx.body = { revision };
  });

  router.post('/api/markup/*name', requires('write'), async (ctx) => {
    ctx.body = await switchMarkup(ctx.wiki, signed(ctx, await verify(switchRequest, ctx)));
  });

  router.post('/api/preview', requires('write'), async (ctx) => {
    const { html, title } = await preview(ctx.wiki, await verify(previewRequest, ctx));
    ctx.body = { html, title };
  });
}
