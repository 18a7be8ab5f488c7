import { z } from 'zod';
import { shortestPassword } from '../../accounts/password.js';
import { editing, settingPassword } from '../../accounts/plans.js';
import { addingToken, newToken, revokingToken } from '../../accounts/tokens.js';
import { rights } from '../../config/access.js';
import { Refusal } from '../../Refusal.js';
import { hasCode } from '../../support/failures.js';
import { requires } from '../access/guards.js';
import { ownAccount, sessionOf, startSession } from '../access/session.js';
import type { Context, Routes } from '../context.js';
import { line, oneOf, optional, password, shortText, wholeNumber } from '../request/parameters.js';
import { verify } from '../request/verify.js';
import { personOf } from './person.js';

const doneRequest = z.object({ done: optional(oneOf('name', 'password', 'logins', 'revoked')) });
const nameRequest = z.object({ fullName: line });
const passwordRequest = z.object({ current: password, password });
const tokenRequest = z.object({ label: line, scope: oneOf(...rights), days: wholeNumber(1, 3650) });
const revokeRequest = z.object({ id: shortText(100) });

/** What everyone can do to their own account. */
export function ownAccountRoutes(router: Routes): void {
  router.get('/account', requires('login'), async (ctx) => {
    ctx.show('account/own', { ...screenOf(ctx), ...(await verify(doneRequest, ctx)) });
  });

  router.post('/account/name', requires('login'), async (ctx) => {
    const name = begin(ctx);
    await ctx.accounts.change(name, editing(name, await verify(nameRequest, ctx)));
    finish(ctx, 'name');
  });

  router.post('/account/password', requires('login'), async (ctx) => {
    const name = begin(ctx);
    const { current, password } = await verify(passwordRequest, ctx);
    const account = await ctx.accounts
      .logIn({ name, address: ctx.ip }, current)
      .catch(asWrongPassword);
    await ctx.accounts.change(
      name,
      settingPassword(name, await ctx.accounts.hashOfNew(password, account)),
    );
    await startSession(ctx, name);
    finish(ctx, 'password');
  });

  router.post('/account/logins', requires('login'), async (ctx) => {
    await ctx.sessions.endAllOf(begin(ctx), sessionOf(ctx));
    finish(ctx, 'logins');
  });

  router.post('/account/tokens', requires('login'), async (ctx) => {
    const [name, secret] = [begin(ctx), newToken()];
    await ctx.accounts.change(name, addingToken(name, secret, await verify(tokenRequest, ctx)));
    ctx.set('Cache-Control', 'private, no-store');
    ctx.show('account/own', { ...screenOf(ctx), secret }, 201);
  });

  router.post('/account/revoke', requires('login'), async (ctx) => {
    const name = begin(ctx);
    await ctx.accounts.change(name, revokingToken((await verify(revokeRequest, ctx)).id, name));
    finish(ctx, 'revoked');
  });
}

function screenOf(ctx: Context): object {
  return { person: personOf(ctx, ownAccount(ctx)), shortestPassword };
}

/** Has a failure shown on the account's screen, and gives its name. */
function begin(ctx: Context): string {
  ctx.state.form = { name: 'account/own', data: screenOf(ctx) };
  return ownAccount(ctx).name;
}

function finish(ctx: Context, done: z.output<typeof doneRequest>['done']): void {
  ctx.seeOther(ctx.wiki.addresses.to('account', '', { done }));
}

function asWrongPassword(error: unknown): never {
  throw hasCode(error, 'unauthorized')
    ? new Refusal('forbidden', 'The present password is wrong.')
    : error;
}
