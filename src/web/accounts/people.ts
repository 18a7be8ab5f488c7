import { z } from 'zod';
import { isEnabled } from '../../accounts/account.js';
import { linkDays, linking, storedLink } from '../../accounts/links.js';
import { adding, editing, groupList, removing } from '../../accounts/plans.js';
import { newSecret } from '../../accounts/secrets.js';
import { revokingToken } from '../../accounts/tokens.js';
import { accessWarnings } from '../../accounts/warnings.js';
import { entriesOf, roles } from '../../config/access.js';
import { caseKey } from '../../links/keys.js';
import type { Window } from '../../wiki/find/listing.js';
import { accountsMatching, seenBy } from '../../wiki/rules/explain.js';
import { requires } from '../access/guards.js';
import { userName } from '../access/session.js';
import { publicAddress } from '../answer/addresses.js';
import type { Context, RouteContext, Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import {
  commaList,
  flag,
  line,
  name,
  oneOf,
  query,
  shortText,
  window,
} from '../request/parameters.js';
import { verify } from '../request/verify.js';
import { personOf } from './person.js';

const listRequest = z.object({ q: query, removed: line, ...window(200) });
const details = {
  fullName: line,
  email: shortText(200).trim(),
  role: oneOf(...roles),
  groups: commaList,
};
const inviteRequest = z.object({ login: shortText(200).trim(), ...details });
const personRequest = z.object({ user: name, saved: flag, ...window(100) });
const editRequest = z.object({ user: name, disabled: flag, ...details });
const revokeRequest = z.object({ user: name, id: shortText(100) });

/** Accounts, for admins. */
export function peopleRoutes(router: Routes): void {
  router.get('/admin', requires('manage'), async (ctx) => {
    ctx.show('admin/people', listOf(ctx, await verify(listRequest, ctx)));
  });

  router.post('/admin', requires('manage'), async (ctx) => {
    const invited = await typedForm(ctx, inviteRequest);
    ctx.state.form = {
      name: 'admin/people',
      data: { ...listOf(ctx, { q: '', limit: 200 }), invited },
    };
    const { login, groups, ...rest } = await verify(inviteRequest, ctx);
    const [name, code] = [login.normalize('NFC'), newSecret()];
    await ctx.accounts.change(
      userName(ctx),
      adding({ name, ...rest, groups: groupList(groups), link: storedLink(code) }),
    );
    await showLink(ctx, name, code);
  });

  router.get('/admin/people/*user', requires('manage'), async (ctx) => {
    const request = await verify(personRequest, ctx);
    ctx.show('admin/person', {
      ...(await screenOf(ctx, request.user, request)),
      saved: request.saved,
    });
  });

  router.post('/admin/people/*user', requires('manage'), async (ctx) => {
    const name = await begin(ctx, await typedForm(ctx, editRequest));
    const { fullName, email, role, groups, disabled } = await verify(editRequest, ctx);
    const changes = { fullName, email, role, groups: groupList(groups) };
    await ctx.accounts.change(
      userName(ctx),
      editing(name, { ...changes, disabled: disabled ? 'true' : undefined }),
    );
    // Otherwise they would come back to life with the account.
    if (disabled) await ctx.sessions.endAllOf(name);
    finish(ctx, name);
  });

  router.post('/admin/link/*user', requires('manage'), async (ctx) => {
    const [name, code] = [await begin(ctx), newSecret()];
    await ctx.accounts.change(userName(ctx), linking(name, code));
    await showLink(ctx, name, code);
  });

  router.post('/admin/revoke/*user', requires('manage'), async (ctx) => {
    const name = await begin(ctx);
    await ctx.accounts.change(
      userName(ctx),
      revokingToken((await verify(revokeRequest, ctx)).id, name),
    );
    finish(ctx, name);
  });

  router.post('/admin/remove/*user', requires('manage'), async (ctx) => {
    const name = await begin(ctx);
    await ctx.accounts.change(userName(ctx), removing(name));
    await ctx.sessions.endAllOf(name);
    ctx.seeOther(ctx.wiki.addresses.to('admin', '', { removed: name }));
  });
}

function listOf(ctx: Context, request: Window & { q: string }): object {
  const { directory } = ctx.accounts;
  const { items, next } = accountsMatching(directory, request.q, request);
  const people = items.map((account) => personOf(ctx, account));
  return { ...request, people, next, warnings: accessWarnings(ctx.wiki.settings, directory) };
}

async function screenOf(
  ctx: Context,
  name: string,
  window: Window = { limit: 100 },
): Promise<object> {
  const { directory } = ctx.accounts;
  const account = directory.existing(name);
  const seen = await seenBy(
    ctx.wiki,
    isEnabled(account) ? directory.userOf(account) : undefined,
    window,
  );
  const { rules = [] } = ctx.wiki.settings.access;
  const namedBy = rules.filter((rule) =>
    entriesOf(rule).map(caseKey).includes(caseKey(account.name)),
  );
  return { person: personOf(ctx, account), ...seen, linkDays, namedBy };
}

/** Has a failure shown on the person's screen, and gives their name. */
async function begin(ctx: RouteContext, edited?: object): Promise<string> {
  const { name } = ctx.accounts.directory.existing((await verify(personRequest, ctx)).user);
  ctx.state.form = { name: 'admin/person', data: { ...(await screenOf(ctx, name)), edited } };
  return name;
}

function finish(ctx: Context, name: string): void {
  ctx.seeOther(ctx.wiki.addresses.to('admin/people', name, { saved: true }));
}

async function showLink(ctx: Context, name: string, code: string): Promise<void> {
  const link = publicAddress(ctx, 'login/welcome', { code });
  ctx.set('Cache-Control', 'private, no-store');
  ctx.show('admin/person', { ...(await screenOf(ctx, name)), link }, 201);
}
