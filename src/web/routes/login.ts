import { z } from 'zod';
import { sessionMilliseconds } from '../../accounts/Sessions.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { sessionCookie, setCookie } from '../cookies.js';
import { addressWithin } from '../next-address.js';
import { name, shortText } from '../parameters.js';
import { verify } from '../verify.js';

const formRequest = z.object({ next: name.default('') });
const loginRequest = formRequest.extend({ name: shortText(200), password: shortText(1000) });

/** Logging in and out. */
export function loginRoutes(router: Routes, wiki: Wiki): void {
  router.get('/login', requires('nothing'), async (ctx) => {
    ctx.show('login', await verify(formRequest, ctx));
  });

  router.post('/login', requires('nothing'), async (ctx) => {
    const { name, password, next } = await verify(loginRequest, ctx);
    ctx.state.form = { name: 'login', data: { login: name, next } };
    const account = await ctx.accounts.logIn({ name: name.trim(), address: ctx.ip }, password);
    setCookie(ctx, sessionCookie, await ctx.sessions.start(account), sessionMilliseconds);
    ctx.seeOther(addressWithin(wiki.settings.basePath, next));
  });

  router.post('/logout', requires('nothing'), async (ctx) => {
    await ctx.sessions.end(ctx.cookies.get(sessionCookie) ?? '');
    setCookie(ctx, sessionCookie, '', 0);
    ctx.seeOther(wiki.addresses.to(wiki.settings.access.read === 'anyone' ? '' : 'login'));
  });
}
