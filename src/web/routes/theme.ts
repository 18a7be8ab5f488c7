import { z } from 'zod';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { aYear, setCookie, themeCookie } from '../cookies.js';
import { addressWithin } from '../next-address.js';
import { name, oneOf, optional } from '../parameters.js';
import { verify } from '../verify.js';

const themeRequest = z.object({ theme: optional(oneOf('light', 'dark')), next: name.default('') });

/** Choosing light or dark. The choice is a cookie, so that a screen arrives in its colours. */
export function themeRoutes(router: Routes, wiki: Wiki): void {
  router.post('/theme', requires('read'), async (ctx) => {
    const { theme, next } = await verify(themeRequest, ctx);
    setCookie(ctx, themeCookie, theme ?? '', theme ? aYear : 0);
    ctx.seeOther(addressWithin(wiki.settings.basePath, next));
  });
}
