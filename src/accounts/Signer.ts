import { createHmac, randomUUID } from 'node:crypto';
import { linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Settings } from '../config/settings.js';
import { hasCode, unlessMissing } from '../support/failures.js';
import { newSecret, secretDigest } from './secrets.js';

/** Vouches for what the wiki hands out and later gets back. Servers with the same secret trust one another. */
export class Signer {
  readonly #file: string;
  #secret: string | undefined;

  /** Without the setting, a secret is made when it is first needed, and kept in a folder. */
  constructor({ secret }: Settings, folder: string) {
    this.#secret = secret;
    this.#file = join(folder, 'secret');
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
    const draft = `${this.#file}.${randomUUID()}`;
    mkdirSync(dirname(this.#file), { recursive: true });
    writeFileSync(draft, newSecret(), { mode: 0o600, flush: true });
    try {
      // Of two servers that start together, the first decides.
      linkSync(draft, this.#file);
    } catch (error) {
      if (!hasCode(error, 'EEXIST') || known === '') renameSync(draft, this.#file);
    }
    rmSync(draft, { force: true });
    return readFileSync(this.#file, 'utf8');
  }
}
