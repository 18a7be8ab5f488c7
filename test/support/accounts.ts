import { join } from 'node:path';
import { hashPassword } from '../../src/accounts/password.js';
import { writeAccount } from '../../src/accounts/users-file.js';
import { roles } from '../../src/config/settings.js';
import type { Client } from './Client.js';
import { tempDir } from './folders.js';

export const password = 'pässword: 1';
let hash: Promise<string> | undefined;

/** A users file with the accounts `reader`, `editor` and `admin`. */
export async function usersFile() {
  const file = join(tempDir(), 'users.yaml');
  for (const role of roles) {
    const account = { name: role, email: `${role}@example.com`, role };
    await writeAccount(file, role, {
      ...account,
      password: await (hash ??= hashPassword(password)),
    });
  }
  return file;
}

export function basic(web: Client, name: string, secret = password) {
  return web.with({
    authorization: `Basic ${Buffer.from(`${name}:${secret}`).toString('base64')}`,
  });
}

/** Logs in with the form, and gives the headers of that browser. */
export async function session(web: Client, name: string, secret = password) {
  const { headers } = await web.post('login', { name, password: secret });
  return { cookie: headers.getSetCookie()[0].split(';')[0] };
}
