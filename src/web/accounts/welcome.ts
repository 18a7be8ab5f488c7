import { z } from 'zod';
import { accountLinked, usingLink } from '../../accounts/links.js';
import { shortestPassword } from '../../accounts/password.js';
import { requires } from '../access/guards.js';
import { startSession } from '../access/session.js';
import type { Context, Routes } from '../context.js';
import { password, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const linkRequest = z.object({ code: shortText(200) });
const passwordRequest = linkRequest.extend({ password });

/** Where an invitation or a reset link leads. The code is in the query, which is not logged. */
export function welcomeRoutes(router: Routes): void {
  router.get('/login/welcome', requires('nothing'), async (ctx) => {
    const { code } = await verify(linkRequest, ctx);
    ctx.show('account/welcome', formFor(ctx, code));
  });

  router.post('/login/welcome', requires('nothing'), async (ctx) => {
    const { code, password } = await verify(passwordRequest, ctx);
    const account = accountLinked(ctx.accounts.directory, code);
    ctx.state.form = { name: 'account/welcome', data: formFor(ctx, code) };
    await ctx.accounts.change(
      account.name,
      usingLink(code, await ctx.accounts.hashOfNew(password, account)),
    );
    await startSession(ctx, account.name);
    ctx.seeOther(ctx.wiki.addresses.to(''));
  });
}

function formFor(ctx: Context, code: string): object {
  const { name, password } = accountLinked(ctx.accounts.directory, code);
  return { code, login: name, isNew: password === undefined, shortestPassword };
}
