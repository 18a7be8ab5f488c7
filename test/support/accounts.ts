import { join } from 'node:path';
import type { Account } from '../../src/accounts/account.js';
import { hashPassword } from '../../src/accounts/password.js';
import { adding } from '../../src/accounts/plans.js';
import { changeAccounts } from '../../src/accounts/users-file.js';
import { roles } from '../../src/config/access.js';
import type { Client } from './Client.js';
import { tempDir } from './folders.js';

export const password = 'pässword: 1';
/** A hash names its cost. At the usual one, each login would take a third of a second. */
const hash = hashPassword(password, { logN: 10, r: 1, p: 1 });

/** A users file with the accounts `reader`, `editor` and `admin`. */
export async function usersFile() {
  const file = join(tempDir(), 'users.yaml');
  for (const role of roles) {
    await addAccount(file, role, { role });
  }
  return file;
}

/** By default an editor. */
export async function addAccount(file: string, name: string, details: Partial<Account> = {}) {
  const account = {
    name,
    email: `${name}@example.com`,
    role: 'editor',
    password: await hash,
    ...details,
  } as const;
  await changeAccounts(file, adding(account));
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
