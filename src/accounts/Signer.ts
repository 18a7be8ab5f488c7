import { createHmac } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Settings } from '../config/settings.js';
import { unlessMissing } from '../support/failures.js';
import { newSecret, secretDigest } from './secrets.js';

/** Vouches for what the wiki hands out and later gets back. Servers with the same secret trust one another. */
export class Signer {
  readonly #file: string;
  #secret: string | undefined;

  /** Without the setting, a secret is made when it is first needed, and kept in the wiki's own folder. */
  constructor({ secret }: Settings, stateDir: string) {
    this.#secret = secret;
    this.#file = join(stateDir, 'secret');
  }

  sign(...parts: readonly string[]): string {
    this.#secret ??= this.#kept();
    return createHmac('sha256', this.#secret).update(JSON.stringify(parts)).digest('base64url');
  }

  hasSigned(signature: string, ...parts: readonly string[]): boolean {
    return secretDigest(signature) === secretDigest(this.sign(...parts));
  }

  #kept(): string {
    const known = unlessMissing(() => readFileSync(this.#file, 'utf8'));
    if (known) return known;
    const secret = newSecret();
    mkdirSync(dirname(this.#file), { recursive: true });
    writeFileSync(this.#file, secret, { mode: 0o600, flush: true });
    return secret;
  }
}
