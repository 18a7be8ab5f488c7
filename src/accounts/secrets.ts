// Sessions, tokens and links are random and long, so a plain hash keeps them as safe as scrypt would.

import { hash, randomBytes } from 'node:crypto';

/** A new secret, which is fit for an address, a cookie and a shell. */
export function newSecret(): string {
  return randomBytes(24).toString('hex');
}

/** What is stored in a secret's place. */
export function secretDigest(secret: string): string {
  return hash('sha256', secret);
}

/** The time some days from now, as the users file has it. */
export function inDays(days: number): string {
  return new Date(Date.now() + days * 24 * 60 * 60 * 1000).toISOString().replace(/\.\d+/, '');
}

/** Whether such a time has come. */
export function hasExpired({ expires }: { readonly expires?: string | undefined }): boolean {
  return expires !== undefined && Date.parse(expires) <= Date.now();
}
