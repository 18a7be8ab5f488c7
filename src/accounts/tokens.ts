import type { Right } from '../config/access.js';
import { Refusal } from '../Refusal.js';
import type { Token } from './account.js';
import { inDays, newSecret, secretDigest } from './secrets.js';
import type { AccountPlan } from './users-file.js';

/** What a new token is to be. */
export interface TokenWish {
  readonly scope: Right;
  readonly label?: string | undefined;
  /** How long it lasts. Without this, until it is revoked. */
  readonly days?: number | undefined;
}

const mostTokens = 50;

/** Whether what was sent in a password's place is a token. */
export function isToken(secret: string): boolean {
  return /^pwp_[\da-f]{48}$/.test(secret);
}

/** A new token, which works once `addingToken` has stored it. */
export function newToken(): string {
  return `pwp_${newSecret()}`;
}

/** What lists call a token. It tells nothing of the secret. */
export function idOf({ hash }: Pick<Token, 'hash'>): string {
  return hash.slice(0, 8);
}

/** Gives an account a token. */
export function addingToken(
  user: string,
  secret: string,
  { scope, label, days }: TokenWish,
): AccountPlan {
  return (directory) => {
    const account = directory.existing(user);
    const { name, tokens = [] } = account;
    if (tokens.length >= mostTokens) {
      throw new Refusal(
        'too_large',
        `${name} has ${mostTokens} tokens, which is the limit. Revoke one first.`,
      );
    }
    const expires = days === undefined ? undefined : inDays(days);
    const token = { hash: secretDigest(secret), scope, label, created: inDays(0), expires };
    const what = `Made the ${scope} token ${idOf(token)} for ${name}.`;
    return [{ name, account: { ...account, tokens: [...tokens, token] }, what }];
  };
}

/** Revokes a token, given its id or the token itself. With a user, it must be theirs. */
export function revokingToken(given: string, user?: string): AccountPlan {
  const id = isToken(given) ? idOf({ hash: secretDigest(given) }) : given;
  return (directory) => {
    const owners = user === undefined ? directory.accounts : [directory.existing(user)];
    const account = owners.find(({ tokens }) => tokens?.some((token) => idOf(token) === id));
    if (!account) throw new Refusal('not_found', `There is no token ${id}.`);
    const { name, tokens = [] } = account;
    const rest = tokens.filter((token) => idOf(token) !== id);
    const what = `Revoked the token ${id} of ${name}.`;
    return [{ name, account: { ...account, tokens: rest.length > 0 ? rest : undefined }, what }];
  };
}
