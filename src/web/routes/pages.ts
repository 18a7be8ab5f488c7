import { z } from 'zod';
import { withoutHeading } from '../../markup/index.js';
import { indexOf } from '../../wiki/find/listing.js';
import { withControls } from '../../wiki/read/controls.js';
import { earlyPage, isIndexing } from '../../wiki/read/early.js';
import { frameOf } from '../../wiki/read/frame.js';
import { startNames, startPageName } from '../../wiki/read/start-page.js';
import { view } from '../../wiki/read/view.js';
import { restrictionOn } from '../../wiki/rules/explain.js';
import { withMarks } from '../../wiki/search/marks.js';
import { nearNames } from '../../wiki/search/names.js';
import { requires } from '../access/guards.js';
import { awaitCatalog } from '../answer/indexing.js';
import type { Context, RouteContext, Routes } from '../context.js';
import { flag, name, oneOf, optional, query, revision, window } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const arrival = optional(oneOf('unknown', 'name', 'refreshed', 'unchanged', 'reverted', 'undone'));
const indexRequest = z.object({ folder: name.default(''), arrival, ...window(500) });
const startRequest = z.object({ arrival });
const viewRequest = z.object({ name, rev: revision, merged: flag, arrival, mark: optional(query) });

/** Reading a page, or about an upload, and the index of pages. */
export function pageRoutes(router: Routes): void {
  async function show(
    ctx: Context,
    { name, rev, merged, arrival, mark }: z.infer<typeof viewRequest>,
  ): Promise<void> {
    const page = await view(ctx.wiki, name, rev);
    if (page.kind !== 'absent') {
      let body = page.kind === 'page' ? withoutHeading(page) : '';
      if (
        page.kind === 'page' &&
        page.state === 'current' &&
        ctx.wiki.rights.may('write', page.name)
      ) {
        body = withControls(body, page, ctx.wiki.addresses);
      }
      ctx.state.frame = await frameOf(ctx.wiki, page.name);
      ctx.show(page.kind, {
        body: mark === undefined ? body : withMarks(body, mark),
        page,
        name: page.name,
        merged,
        restriction: restrictionOn(ctx.wiki, page.name),
        arrival,
        ...ctx.state.frame,
      });
      return;
    }
    const meant = page.renamedTo ?? name.trim().replace(/\/$/, '');
    if (meant !== name) ctx.redirect(ctx.wiki.addresses.to('wiki', meant));
    else {
      ctx.show(
        'missing',
        { ...page, near: page.isFolder ? [] : await nearNames(ctx.wiki, name) },
        404,
      );
    }
  }

  /** Answers without the catalog, if that is far behind. */
  async function showedEarly(ctx: Context, names: readonly string[]): Promise<boolean> {
    const page = await earlyPage(ctx.wiki, names);
    if (page) ctx.show('early', { page, name: page.name, body: withoutHeading(page) });
    else if (isIndexing(ctx.wiki)) await awaitCatalog(ctx);
    return page !== undefined;
  }

  async function showIndex(ctx: RouteContext): Promise<void> {
    const request = await verify(indexRequest, ctx);
    ctx.show('pages', {
      ...(await indexOf(ctx.wiki, request.folder, request)),
      arrival: request.arrival,
    });
  }

  router.get('/wiki/*name', requires('read'), async (ctx) => {
    const request = await verify(viewRequest, ctx);
    if (request.rev === undefined && (await showedEarly(ctx, [request.name]))) return;
    await show(ctx, request);
  });

  router.get(['/', '/wiki'], requires('read'), async (ctx) => {
    if (await showedEarly(ctx, startNames(ctx.wiki.settings))) return;
    const name = await startPageName(ctx.wiki);
    await (name === undefined
      ? showIndex(ctx)
      : show(ctx, {
          name,
          rev: undefined,
          merged: false,
          mark: undefined,
          ...(await verify(startRequest, ctx)),
        }));
  });

  router.get('/pages', requires('read'), showIndex);
}
