import { enabled, type Account, type User } from '../../accounts/account.js';
import { userOfToken, type Credentials } from '../../accounts/bearer.js';
import type { Directory } from '../../accounts/Directory.js';
import { isToken } from '../../accounts/tokens.js';
import { decode } from '../../text/encoding.js';
import { typedAuthor } from '../../wiki/edit/note.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { sessionCookie } from '../answer/cookies.js';
import type { Context, Step } from '../context.js';

/**
 * Finds out who is asking: by a token, by a trusted proxy's word, by HTTP Basic, or by a session. This is
 * the one door to the wiki: the request gets it as that user sees it.
 */
export function identify(wiki: Wiki): Step {
  return async (ctx, next) => {
    const { directory } = ctx.accounts;
    const sent = credentialsIn(ctx.get('Authorization'));
    ctx.state.hasAccounts = !directory.isEmpty;
    let user =
      sent && isToken(sent.secret)
        ? userOfToken(directory, ctx.tokenUses, sent)
        : byProxy(ctx, directory);
    // With no accounts, a password can only be meant for a proxy in front.
    if (!user && !directory.isEmpty) {
      const account =
        sent?.name === undefined
          ? bySession(ctx, directory)
          : await ctx.accounts.logIn({ name: sent.name, address: ctx.ip }, sent.secret);
      user = account && directory.userOf(account);
    }
    ctx.state.user = user;
    // eslint-disable-next-line no-restricted-properties -- the door itself
    ctx.wiki = wiki.as(user);
    await next();
  };
}

function credentialsIn(header: string): Credentials | undefined {
  const [, scheme, value = ''] = /^(Basic|Bearer) +(.+)/i.exec(header) ?? [];
  if (scheme?.toLowerCase() !== 'basic') {
    return scheme === undefined ? undefined : { secret: value };
  }
  const [name = '', ...rest] = decode(Buffer.from(value, 'base64')).text.split(':');
  return { name, secret: rest.join(':') };
}

function byProxy(ctx: Context, directory: Directory): User | undefined {
  const { userHeader, emailHeader, role } = ctx.wiki.settings.proxy;
  if (!ctx.state.isFromProxy || userHeader === undefined) return undefined;
  const header = (name: string): string =>
    decode(Buffer.from(ctx.get(name), 'latin1')).text.normalize('NFC');
  const name = header(userHeader);
  if (name === '') return undefined;
  const account = directory.named(name);
  if (account) return directory.userOf(enabled(account));
  const email = (emailHeader !== undefined && header(emailHeader)) || typedAuthor(name).email;
  return { name, email, role, groups: [], hasTwin: directory.inAnyCase(name).length > 0 };
}

function bySession(ctx: Context, directory: Directory): Account | undefined {
  const token = ctx.cookies.get(sessionCookie);
  const account = token === undefined ? undefined : ctx.sessions.accountOf(token, directory);
  ctx.state.hasSession = account !== undefined;
  return account;
}
