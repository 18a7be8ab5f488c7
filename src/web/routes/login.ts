import { z } from 'zod';
import { sessionMilliseconds } from '../../accounts/Sessions.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import type { Routes } from '../context.js';
import { sessionCookie, setCookie } from '../cookies.js';
import { name, shortText } from '../parameters.js';
import { verify } from '../verify.js';

const formRequest = z.object({ next: name.default('') });
const loginRequest = formRequest.extend({ name: shortText(200), password: shortText(1000) });

/** Logging in and out. */
export function loginRoutes(router: Routes, wiki: Wiki): void {
  /** Where to go after a login: the address asked for if it is in the wiki, or else the start page. */
  function within(next: string): string {
    const here = 'http://wiki.invalid';
    const url = URL.canParse(next, here) ? new URL(next, here) : undefined;
    const isOurs =
      url?.origin === here &&
      url.pathname.startsWith(wiki.settings.basePath) &&
      !url.pathname.startsWith('//');
    return isOurs ? url.pathname + url.search : wiki.settings.basePath;
  }

  router.get('/login', requires('nothing'), async (ctx) => {
    ctx.show('login', await verify(formRequest, ctx));
  });

  router.post('/login', requires('nothing'), async (ctx) => {
    const { name, password, next } = await verify(loginRequest, ctx);
    ctx.state.form = { name: 'login', data: { login: name, next } };
    const account = await ctx.accounts.logIn({ name: name.trim(), address: ctx.ip }, password);
    setCookie(ctx, sessionCookie, await ctx.sessions.start(account), sessionMilliseconds);
    ctx.seeOther(within(next));
  });

  router.post('/logout', requires('nothing'), async (ctx) => {
    await ctx.sessions.end(ctx.cookies.get(sessionCookie) ?? '');
    setCookie(ctx, sessionCookie, '', 0);
    ctx.seeOther(wiki.addresses.to(wiki.settings.access.read === 'anyone' ? '' : 'login'));
  });
}
