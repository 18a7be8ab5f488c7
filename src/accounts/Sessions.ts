import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { likeItsParent, writeDurably } from '../support/durable.js';
import { ifMissing, unlessMissing } from '../support/failures.js';
import type { Account } from './users-file.js';

/** How long a login lasts. */
export const sessionMilliseconds = 30 * 24 * 60 * 60 * 1000;

/**
 * Logins, one small file each, so that they outlast a restart and hold for every server on the
 * repository. A file's name is a hash of its token, so reading the folder lets nobody in.
 */
export class Sessions {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Gives the token. */
  async start(account: Account): Promise<string> {
    await this.#removeExpired();
    const token = randomBytes(32).toString('base64url');
    const lines = [account.name, digest(account.password), Date.now() + sessionMilliseconds];
    await writeDurably(this.#fileOf(token), lines.join('\n'), {
      mode: 0o600,
      adjust: likeItsParent,
    });
    return token;
  }

  /** Whose session this is, unless it has run out, or their password has changed since it began. */
  accountOf(token: string, accounts: ReadonlyMap<string, Account>): Account | undefined {
    const text = unlessMissing(() => readFileSync(this.#fileOf(token), 'utf8')) ?? '';
    const [name = '', password, until] = text.split('\n');
    const account = accounts.get(name);
    const holds = account && digest(account.password) === password && Date.now() < Number(until);
    return holds ? account : undefined;
  }

  async end(token: string): Promise<void> {
    await rm(this.#fileOf(token), { force: true });
  }

  #fileOf(token: string): string {
    return join(this.#folder, digest(token));
  }

  async #removeExpired(): Promise<void> {
    for (const name of (await readdir(this.#folder).catch(ifMissing)) ?? []) {
      const file = join(this.#folder, name);
      const stats = await stat(file).catch(ifMissing);
      if (stats && Date.now() - stats.mtimeMs > sessionMilliseconds) {
        await rm(file, { force: true });
      }
    }
  }
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
