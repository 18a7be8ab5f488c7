import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { caseKey } from '../links/keys.js';

/** One of OWASP's recommended settings: 32 MiB, three times over. A hash names its own. */
const usual = { logN: 15, r: 8, p: 3 };
const keyBytes = 32;
const obvious =
  'password passw0rd 01234567890 abcdefghijklmnop qwertyuiop asdfghjkl letmein iloveyou';

/** A hash in the PHC string format. */
export const hashPattern = /^\$scrypt\$ln=(1\d),r=(\d),p=(\d)\$([\w+/]+)\$([\w+/]{43})$/;

/** Checked for names that have no account, so that the time taken does not tell them apart. */
export const decoyHash = format(randomBytes(16), randomBytes(keyBytes));

/** In characters. */
export const shortestPassword = 8;

/** What makes a password easy to guess, if anything, as a sentence. */
export function weaknessOf(
  password: string,
  own: { name: string; email: string },
): string | undefined {
  const signs = Array.from(caseKey(password));
  if (signs.length < shortestPassword) {
    return `The password is shorter than ${shortestPassword} characters.`;
  }
  const stem = signs.join('').replace(/(?<=\p{L})[\d\p{P}]{1,4}$/u, '');
  const isOwn = [own.name, own.email].some((each) =>
    [stem, signs.join('')].includes(caseKey(each)),
  );
  if (!isOwn && new Set(signs).size > 3 && !obvious.includes(stem)) return undefined;
  return 'The password is among the first that anyone would guess.';
}

/** Hashes a password with a new salt. */
export async function hashPassword(password: string, cost = usual): Promise<string> {
  const salt = randomBytes(16);
  return format(salt, await derive(password, salt, cost), cost);
}

/** Whether a password is the one that a hash was made from. */
export async function matches(password: string, hash: string): Promise<boolean> {
  const [, logN, r, p, salt = '', key = ''] = hashPattern.exec(hash) ?? [];
  const cost = { logN: Number(logN), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost);
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

function derive(password: string, salt: Buffer, { logN, r, p }: typeof usual): Promise<Buffer> {
  const options = { N: 2 ** logN, r, p, maxmem: 2 ** logN * r * 256 };
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFC'), salt, keyBytes, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

function format(salt: Buffer, key: Buffer, { logN, r, p } = usual): string {
  const [saltText, keyText] = [salt, key].map((bytes) =>
    bytes.toString('base64').replace(/=+$/, ''),
  );
  return `$scrypt$ln=${logN},r=${r},p=${p}$${saltText ?? ''}$${keyText ?? ''}`;
}
