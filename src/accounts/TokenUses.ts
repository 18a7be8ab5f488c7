import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Right } from '../config/access.js';
import { likeItsParent } from '../support/durable.js';
import { unlessMissing } from '../support/failures.js';
import type { Account, Token } from './account.js';
import { hasExpired } from './secrets.js';
import { idOf } from './tokens.js';

/** A token, as lists show it. */
export interface ListedToken {
  readonly id: string;
  readonly scope: Right;
  readonly label: string | undefined;
  readonly created: Date;
  readonly expires: Date | undefined;
  readonly hasExpired: boolean;
  readonly lastUsed: Date | undefined;
}

const precision = 60_000;

/** When each token was last used, to the minute. That changes too often for the users file. */
export class TokenUses {
  readonly #folder: string;
  readonly #noted = new Map<string, number>();

  constructor(folder: string) {
    this.#folder = join(folder, 'token-uses');
  }

  note(token: Token): void {
    const now = Date.now();
    if (now - (this.#noted.get(token.hash) ?? 0) < precision) return;
    this.#noted.set(token.hash, now);
    try {
      if (mkdirSync(this.#folder, { recursive: true })) likeItsParent(this.#folder);
      writeFileSync(join(this.#folder, idOf(token)), '');
    } catch {
      // A full disk is no reason to turn a reader away.
    }
  }

  tokensOf({ tokens = [] }: Account): ListedToken[] {
    return tokens.map((token) => ({
      id: idOf(token),
      scope: token.scope,
      label: token.label,
      created: new Date(token.created),
      expires: token.expires === undefined ? undefined : new Date(token.expires),
      hasExpired: hasExpired(token),
      lastUsed: unlessMissing(() => statSync(join(this.#folder, idOf(token))))?.mtime,
    }));
  }
}
