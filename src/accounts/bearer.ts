import { Refusal } from '../Refusal.js';
import { enabled, type User } from './account.js';
import type { Directory } from './Directory.js';
import { hasExpired, secretDigest } from './secrets.js';
import type { TokenUses } from './TokenUses.js';

/** What a script or git sends. */
export interface Credentials {
  /** A bearer has none. */
  readonly name?: string;
  readonly secret: string;
}

/** Whose a token is, with its scope. Refuses one that does not work. */
export function userOfToken(
  directory: Directory,
  uses: TokenUses,
  { name, secret }: Credentials,
): User {
  const found = directory.withToken(secretDigest(secret));
  if (!found || (name !== undefined && directory.find(name) !== found.account)) {
    throw new Refusal('unauthorized', "The token is wrong, revoked or another user's.");
  }
  const { account, token } = found;
  if (hasExpired(token)) throw new Refusal('unauthorized', 'The token has expired.');
  const user = directory.userOf(enabled(account));
  uses.note(token);
  return { ...user, scope: token.scope };
}
