import { z } from 'zod';
import { sessionMilliseconds } from '../../accounts/Sessions.js';
import { requires } from '../access/guards.js';
import { addressWithin } from '../answer/addresses.js';
import { sessionCookie, setCookie } from '../answer/cookies.js';
import type { Routes } from '../context.js';
import { name, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const formRequest = z.object({ next: name.default('') });
const loginRequest = formRequest.extend({ name: shortText(200), password: shortText(1000) });

/** Logging in and out. */
export function loginRoutes(router: Routes): void {
  router.get('/login', requires('nothing'), async (ctx) => {
    ctx.show('login', await verify(formRequest, ctx));
  });

  router.post('/login', requires('nothing'), async (ctx) => {
    const { name, password, next } = await verify(loginRequest, ctx);
    ctx.state.form = { name: 'login', data: { login: name, next } };
    const account = await ctx.accounts.logIn({ name: name.trim(), address: ctx.ip }, password);
    setCookie(ctx, sessionCookie, await ctx.sessions.start(account), sessionMilliseconds);
    ctx.seeOther(addressWithin(ctx.wiki.settings.basePath, next));
  });

  router.post('/logout', requires('nothing'), async (ctx) => {
    await ctx.sessions.end(ctx.cookies.get(sessionCookie) ?? '');
    setCookie(ctx, sessionCookie, '', 0);
    ctx.seeOther(ctx.wiki.addresses.to(ctx.wiki.settings.access.read === 'anyone' ? '' : 'login'));
  });
}
