import { publish } from '../../publish/publish.js';
import { Refusal } from '../../Refusal.js';
import type { Templates } from '../../views/Templates.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';

/** The static site, as a zip. */
export function exportRoutes(router: Routes, templates: Templates): void {
  let isUnderWay = false;

  router.get('/export', requires('admin'), (ctx) => ctx.show('export'));

  router.get('/export.zip', requires('admin'), async (ctx) => {
    const { ZipSink } = await import('../../publish/ZipSink.js');
    if (isUnderWay) {
      throw new Refusal('busy', 'An export is under way. Try again once it has ended.');
    }
    isUnderWay = true;
    const zip = new ZipSink();
    ctx.attachment('site.zip');
    ctx.body = zip.output;
    publish(ctx.wiki, templates, zip)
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
