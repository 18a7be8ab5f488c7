import { z } from 'zod';
import { publish } from '../../publish/publish.js';
import { Refusal } from '../../Refusal.js';
import type { Templates } from '../../views/Templates.js';
import { asPublished, pathsWithheld } from '../../wiki/rules/published.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { flag } from '../request/parameters.js';
import { verify } from '../request/verify.js';

/** The static site, as a zip. */
export function exportRoutes(router: Routes, templates: Templates): void {
  let isUnderWay = false;

  router.get('/export', requires('admin'), (ctx) =>
    ctx.show('export', { withheld: pathsWithheld(ctx.wiki) }),
  );

  router.get('/export.zip', requires('admin'), async (ctx) => {
    const { all } = await verify(z.object({ all: flag }), ctx);
    const { ZipSink } = await import('../../publish/ZipSink.js');
    if (isUnderWay) {
      throw new Refusal('busy', 'An export is under way. Try again once it has ended.');
    }
    isUnderWay = true;
    const zip = new ZipSink();
    ctx.attachment('site.zip');
    ctx.body = zip.output;
    publish(all ? ctx.wiki : asPublished(ctx.wiki), templates, zip)
      .finally(() => (isUnderWay = false))
      .then(
        ({ unreadable }) => {
          for (const cause of unreadable) ctx.wiki.log.warn(`Not exported: ${cause}`);
          zip.finish();
        },
        (error: unknown) => zip.output.destroy(error as Error),
      );
  });
}
