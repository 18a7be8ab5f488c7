import type { Account, User } from '../../accounts/users-file.js';
import { decode } from '../../text/encoding.js';
import { typedAuthor } from '../../wiki/edit/note.js';
import { sessionCookie } from '../answer/cookies.js';
import type { Context, Step } from '../context.js';

type Known = ReadonlyMap<string, Account>;

/** Finds out who is asking: by a trusted proxy's word, by HTTP Basic, or by a session. */
export function identify(): Step {
  return async (ctx, next) => {
    const accounts = ctx.accounts.all();
    const basic = /^Basic (.+)/i.exec(ctx.get('Authorization'))?.[1];
    ctx.state.hasAccounts = accounts.size > 0;
    ctx.state.user = byProxy(ctx, accounts);
    // With no accounts, a password can only be meant for a proxy in front.
    if (!ctx.state.user && accounts.size > 0) {
      ctx.state.user =
        basic === undefined ? bySession(ctx, accounts) : await byPassword(ctx, basic);
    }
    await next();
  };
}

function byProxy(ctx: Context, accounts: Known): User | undefined {
  const { userHeader, emailHeader, role } = ctx.wiki.settings.proxy;
  if (!ctx.state.isFromProxy || userHeader === undefined) return undefined;
  const header = (name: string): string =>
    decode(Buffer.from(ctx.get(name), 'latin1')).text.normalize('NFC');
  const name = header(userHeader);
  if (name === '') return undefined;
  const email = emailHeader === undefined ? '' : header(emailHeader);
  return accounts.get(name) ?? { name, email: email || typedAuthor(name).email, role };
}

function byPassword(ctx: Context, encoded: string): Promise<User> {
  const [name = '', ...rest] = decode(Buffer.from(encoded, 'base64')).text.split(':');
  return ctx.accounts.logIn({ name, address: ctx.ip }, rest.join(':'));
}

function bySession(ctx: Context, accounts: Known): User | undefined {
  const token = ctx.cookies.get(sessionCookie);
  const account = token === undefined ? undefined : ctx.sessions.accountOf(token, accounts);
  ctx.state.hasSession = account !== undefined;
  return account;
}
