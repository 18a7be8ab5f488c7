import { isEnabled, type Account } from '../../accounts/account.js';
import { hasExpired } from '../../accounts/secrets.js';
import type { Context } from '../context.js';

/** An account as a screen may have it: without its hashes. */
export function personOf({ accounts, tokenUses }: Context, account: Account): object {
  const { name, fullName, email, role, groups = [], signOn, link, password } = account;
  return {
    ...{ name, fullName, email, role, groups },
    allGroups: accounts.directory.userOf(account).groups,
    signOn: signOn && { groups: signOn.groups ?? [] },
    hasPassword: password !== undefined,
    isInvited: password === undefined && link !== undefined && !hasExpired(link),
    isDisabled: !isEnabled(account),
    tokens: tokenUses.tokensOf(account),
  };
}
