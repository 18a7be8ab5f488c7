import { z } from 'zod';
import { Provider, type Checks } from '../../accounts/Provider.js';
import { newSecret, secretDigest } from '../../accounts/secrets.js';
import { accountSignedOn, connecting, signingOn } from '../../accounts/sign-on.js';
import { Refusal } from '../../Refusal.js';
import { requires } from '../access/guards.js';
import { isCrossSite } from '../access/same-origin.js';
import { ownAccount, sessionOf, startSession, userName } from '../access/session.js';
import { addressWithin, publicAddress } from '../answer/addresses.js';
import { setCookie } from '../answer/cookies.js';
import type { Context, Routes } from '../context.js';
import { flag, name } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const startRequest = z.object({ next: name.default(''), connect: flag });
const pendingSchema = z.object({ verifier: z.string(), next: z.string(), connect: z.boolean() });
const callback = 'login/oidc/callback';
const patience = 15 * 60 * 1000;

type Pending = z.output<typeof pendingSchema>;

/** Logging in by OpenID Connect. What is under way is in a cookie, so strangers can fill no memory with it. */
export function signOnRoutes(router: Routes): void {
  router.get('/login/oidc', requires('nothing'), async (ctx) => {
    const { next, connect = false } = await verify(startRequest, ctx);
    const provider = providerOf(ctx, next);
    if (connect && (!ctx.state.hasSession || isCrossSite(ctx))) {
      throw new Refusal('forbidden', 'To connect a sign-on, log in and start from your account.');
    }
    const pending = { verifier: newSecret(), next: next.length < 2000 ? next : '', connect };
    const checks = checksOf(ctx, pending);
    const address = await provider.addressFor(publicAddress(ctx, callback), checks);
    setCookie(
      ctx,
      cookieFor(checks.state),
      Buffer.from(JSON.stringify(pending)).toString('base64url'),
      patience,
    );
    ctx.redirect(address);
  });

  router.get(`/${callback}`, requires('nothing'), async (ctx) => {
    const pending = takePending(ctx);
    const provider = providerOf(ctx, pending?.next ?? '');
    if (!pending) {
      throw new Refusal(
        'unauthorized',
        'This sign-on took too long, or began in another browser. Start it again.',
      );
    }
    const address = new URL(publicAddress(ctx, callback) + ctx.search);
    const claims = await provider.claimsFrom(address, checksOf(ctx, pending));

    const { accounts, wiki } = ctx;
    if (pending.connect) {
      await accounts.change(userName(ctx), connecting(ownAccount(ctx).name, claims));
    } else await accounts.change('sign-on', signingOn(claims, wiki.settings));
    await startSession(ctx, accountSignedOn(accounts.directory, claims)?.name ?? '', 'signOn');
    ctx.seeOther(addressWithin(wiki.settings.basePath, pending.next));
  });
}

/** From here on, a failure shows the login form, with its cause. */
function providerOf(ctx: Context, next: string): Provider {
  const { settings, log } = ctx.wiki;
  if (settings.oidc.issuer === undefined) {
    throw new Refusal('not_found', 'This wiki has no sign-on. An admin can set oidc.issuer.');
  }
  ctx.state.form = { name: 'login', data: { login: '', next } };
  return new Provider(settings.oidc, log);
}

/** A connection is tied to the login that began it, so that a planted cookie cannot connect a stranger. */
function checksOf(ctx: Context, { verifier, connect }: Pending): Checks {
  const seed = `${verifier} ${connect ? sessionOf(ctx) : 'login'}`;
  return { verifier, state: secretDigest(`state ${seed}`), nonce: secretDigest(`nonce ${seed}`) };
}

/** One for each, since several tabs may ask at once. */
function cookieFor(state: string): string {
  return `pwp_oidc_${secretDigest(state).slice(0, 8)}`;
}

function takePending(ctx: Context): Pending | undefined {
  const cookie = cookieFor(String(ctx.query.state));
  const kept = Buffer.from(ctx.cookies.get(cookie) ?? '', 'base64url').toString();
  setCookie(ctx, cookie, '', 0);
  try {
    return pendingSchema.parse(JSON.parse(kept));
  } catch {
    return undefined;
  }
}
