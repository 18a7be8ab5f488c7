import { askedBy, isKnownPage } from '../../importer/addresses/old-address.js';
import { requires } from '../access/guards.js';
import type { Context, Routes } from '../context.js';

const script = /\/run(?:\.debug)?\.php$/;
const pagePrefix = '/wiki/';

/** The addresses of PWP 1.x. These come first, since `/wiki/run.php` is a page's address too. */
export function legacyRoutes(router: Routes): void {
  /** Without parameters PWP showed the start page, but a page or upload may be called `run.php`. */
  async function isOwnAddress({ path, wiki }: Context): Promise<boolean> {
    if (!path.startsWith(pagePrefix)) return router.match(path, 'GET').pathAndMethod.length > 1;
    const name = path.slice(pagePrefix.length);
    return name.includes('/') || isKnownPage(wiki, name);
  }

  router.get(script, requires('read'), async (ctx, next) => {
    const asked = await askedBy(ctx.wiki, ctx.querystring);
    if (asked.kind === 'known') {
      ctx.status = 301;
      ctx.redirect(asked.address);
    } else if (asked.kind === 'unknown') {
      ctx.redirect(ctx.wiki.addresses.to('', '', { arrival: 'unknown' }));
    } else if (await isOwnAddress(ctx)) {
      await next();
    } else {
      ctx.redirect(ctx.wiki.addresses.to(''));
    }
  });
}
