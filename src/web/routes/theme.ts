import { z } from 'zod';
import { requires } from '../access/guards.js';
import { addressWithin } from '../answer/addresses.js';
import { aYear, setCookie, themeCookie } from '../answer/cookies.js';
import type { Routes } from '../context.js';
import { name, oneOf, optional } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const themeRequest = z.object({ theme: optional(oneOf('light', 'dark')), next: name.default('') });

/** Choosing light or dark. The choice is a cookie, so that a screen arrives in its colours. */
export function themeRoutes(router: Routes): void {
  router.post('/theme', requires('read'), async (ctx) => {
    const { theme, next } = await verify(themeRequest, ctx);
    setCookie(ctx, themeCookie, theme ?? '', theme ? aYear : 0);
    ctx.seeOther(addressWithin(ctx.wiki.settings.basePath, next));
  });
}
