import { z } from 'zod';
import { shortestPassword } from '../../accounts/password.js';
import { secretDigest } from '../../accounts/secrets.js';
import { addingFirstAdmin, needsSetup, setUpAlready } from '../../accounts/setup.js';
import { checkAccount } from '../../accounts/users-file.js';
import { checkUsersFile } from '../../config/exposure.js';
import type { Settings } from '../../config/settings.js';
import { Refusal } from '../../Refusal.js';
import { changeSettings } from '../../wiki/rules/change.js';
import { requires } from '../access/guards.js';
import { startSession } from '../access/session.js';
import type { Context, Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { format, line, oneOf, password, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const codeRequest = z.object({ code: shortText(200).default('') });
const setupRequest = codeRequest.extend({
  title: line.pipe(z.string({ error: 'is missing' })),
  format,
  read: oneOf('anyone', 'users'),
  write: oneOf('anyone', 'users'),
  login: shortText(200).trim(),
  email: shortText(200).trim(),
});

/** The one screen that makes the first admin, and sets what a team must decide. */
export function setupRoutes(router: Routes): void {
  router.get('/setup', requires('nothing'), async (ctx) => {
    const { code } = await verify(codeRequest, ctx);
    const { title, defaultFormat: format, access } = admit(ctx, code);
    const { read, write = 'users' } = access;
    ctx.show('admin/setup', { code, title, format, read, write, shortestPassword });
  });

  router.post('/setup', requires('nothing'), async (ctx) => {
    const settings = admit(ctx, (await verify(codeRequest, ctx)).code);
    ctx.state.form = {
      name: 'admin/setup',
      data: { ...(await typedForm(ctx, setupRequest)), shortestPassword },
    };
    const { title, format, read, write, ...typed } = await verify(
      setupRequest.extend({ password }),
      ctx,
    );
    const admin = { name: typed.login.normalize('NFC'), email: typed.email };
    checkAccount({ ...admin, role: 'admin' });
    const hash = await ctx.accounts.hashOfNew(typed.password, admin);
    checkUsersFile(settings);
    admit(ctx, typed.code);

    // The settings come first, since a failure there must leave this screen open.
    const changes = {
      title,
      ...(format && { defaultFormat: format }),
      'access.read': read,
      'access.write': write,
    };
    await changeSettings(ctx.wiki, () => changes, admin.name);
    await ctx.accounts.change(admin.name, addingFirstAdmin(settings, { ...admin, password: hash }));
    await startSession(ctx, admin.name);
    ctx.seeOther(ctx.wiki.addresses.to('admin'));
  });
}

/** Lets in whoever is at the machine of a wiki without accounts, or has the code from its log. */
function admit(ctx: Context, code: string): Settings {
  const { settings } = ctx.wiki;
  if (!needsSetup(settings, ctx.accounts.directory)) throw setUpAlready();
  const isAtHome = ctx.state.isLocal === true && !ctx.state.hasAccounts;
  if (isAtHome || secretDigest(code.trim()) === secretDigest(ctx.setupCode)) return settings;
  ctx.state.form = { name: 'admin/setup-code', data: {} };
  throw new Refusal(
    'forbidden',
    code === ''
      ? 'This takes the code that the server printed at its start.'
      : 'That is not the code. Each start of the server prints a new one.',
  );
}
