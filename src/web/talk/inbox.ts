import { z } from 'zod';
import type { User } from '../../accounts/account.js';
import { Refusal } from '../../Refusal.js';
import { deliveriesOf } from '../../wiki/chores.js';
import {
  inboxOf,
  markRead,
  setMail,
  setWatch,
  stopMailTo,
  watchingOf,
} from '../../wiki/news/inbox.js';
import { requires } from '../access/guards.js';
import { addressWithin } from '../answer/addresses.js';
import type { RouteContext, Routes } from '../context.js';
import { flag, name, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const watchRequest = z.object({ name: name.default(''), on: flag, next: name.default('') });
const mailRequest = z.object({ on: flag });
const stopRequest = z.object({ user: name, code: shortText(100) });

/** What a user hears of, and how. */
export function inboxRoutes(router: Routes): void {
  router.get('/inbox', requires('login'), async (ctx) => {
    ctx.show('inbox', await inboxOf(ctx.wiki));
  });

  router.post('/inbox/read', requires('login'), async (ctx) => {
    await markRead(ctx.wiki);
    ctx.seeOther(ctx.wiki.addresses.to('inbox'));
  });

  router.post('/inbox/mail', requires('login'), async (ctx) => {
    await setMail(ctx.wiki, (await verify(mailRequest, ctx)).on ?? false);
    ctx.seeOther(ctx.wiki.addresses.to('inbox'));
  });

  router.get('/watch/*name', requires('login'), async (ctx) => {
    const { name } = await verify(watchRequest, ctx);
    ctx.show('watch', { watched: name, ...(await watchingOf(ctx.wiki, name)) });
  });

  router.post(['/watch/*name', '/watch'], requires('login'), async (ctx) => {
    const { name, on = true, next } = await verify(watchRequest, ctx);
    await setWatch(ctx.wiki, name, on);
    ctx.seeOther(addressWithin(ctx.wiki.settings.basePath, next || ctx.wiki.addresses.to('inbox')));
  });

  // Mail programs open links by themselves, so the link only asks.
  router.get('/inbox/stop', requires('nothing'), async (ctx) => {
    ctx.show('stop-mail', { login: (await addressee(ctx)).name });
  });

  router.post('/inbox/stop', requires('nothing'), async (ctx) => {
    const user = await addressee(ctx);
    await stopMailTo(ctx.wiki, user);
    ctx.show('stop-mail', { login: user.name, isStopped: true });
  });

  router.get('/admin/deliveries', requires('manage'), (ctx) => {
    ctx.show('admin/deliveries', { report: deliveriesOf(ctx.wiki) });
  });
}

async function addressee(ctx: RouteContext): Promise<User> {
  const { user, code } = await verify(stopRequest, ctx);
  const { directory } = ctx.accounts;
  const account = ctx.signer.hasSigned(code, 'stop', user) ? directory.named(user) : undefined;
  if (account) return directory.userOf(account);
  throw new Refusal(
    'not_found',
    'This link no longer works. Log in, and stop the mails in your inbox.',
  );
}
