// An invitation and a reset are one thing: a link that lets its holder choose an account's password, once.

import { Refusal } from '../Refusal.js';
import { isEnabled, type Account } from './account.js';
import type { Directory } from './Directory.js';
import { settingPassword } from './plans.js';
import { hasExpired, inDays, secretDigest } from './secrets.js';
import type { AccountPlan } from './users-file.js';

/** How long such a link works. */
export const linkDays = 7;

/** What an account keeps of a link's code. */
export function storedLink(code: string): Account['link'] {
  return { hash: secretDigest(code), expires: inDays(linkDays) };
}

/** Gives an account a link, in place of any that it had. */
export function linking(user: string, code: string): AccountPlan {
  return (directory) => {
    const account = { ...directory.existing(user), link: storedLink(code) };
    return [
      { name: account.name, account, what: `Made a link for ${account.name} to set a password.` },
    ];
  };
}

/** The account that a code is for. */
export function accountLinked(directory: Directory, code: string): Account {
  const hash = secretDigest(code);
  const account = directory.accounts.find(({ link }) => link?.hash === hash && !hasExpired(link));
  if (account && isEnabled(account)) return account;
  throw new Refusal(
    'not_found',
    'This link has been used or has expired. Ask an admin for a new one.',
  );
}

/** Uses a link up, and sets the password of this hash. */
export function usingLink(code: string, password: string): AccountPlan {
  return (directory) => settingPassword(accountLinked(directory, code).name, password)(directory);
}
