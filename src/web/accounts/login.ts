import { z } from 'zod';
import { requires } from '../access/guards.js';
import { sessionOf, startSession } from '../access/session.js';
import { addressWithin } from '../answer/addresses.js';
import { sessionCookie, setCookie } from '../answer/cookies.js';
import type { Routes } from '../context.js';
import { name, password, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const formRequest = z.object({ next: name.default('') });
const loginRequest = formRequest.extend({ name: shortText(200), password });

/** Logging in and out. */
export function loginRoutes(router: Routes): void {
  router.get('/login', requires('nothing'), async (ctx) => {
    ctx.show('login', await verify(formRequest, ctx));
  });

  router.post('/login', requires('nothing'), async (ctx) => {
    const { name, password, next } = await verify(loginRequest, ctx);
    ctx.state.form = { name: 'login', data: { login: name, next } };
    const account = await ctx.accounts.logIn({ name: name.trim(), address: ctx.ip }, password);
    await startSession(ctx, account.name);
    ctx.seeOther(addressWithin(ctx.wiki.settings.basePath, next));
  });

  router.post('/logout', requires('nothing'), async (ctx) => {
    await ctx.sessions.end(sessionOf(ctx));
    setCookie(ctx, sessionCookie, '', 0);
    ctx.seeOther(ctx.wiki.addresses.to(ctx.wiki.settings.access.read === 'anyone' ? '' : 'login'));
  });
}
