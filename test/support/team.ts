import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { addingToken, newToken } from '../../src/accounts/tokens.js';
import { changeAccounts } from '../../src/accounts/users-file.js';
import { loadSettings } from '../../src/config/load.js';
import { addAccount, session } from './accounts.js';
import { Checkout } from './Checkout.js';
import type { Client } from './Client.js';
import { tempDir, type Files } from './folders.js';
import { serve } from './serve.js';

/** `ada` is an admin, `hana` in hr, `lee` in legal, `eve` a mere editor and `rob` a reader. */
const people = {
  ada: { role: 'admin' },
  hana: { groups: ['hr'] },
  lee: { groups: ['legal'] },
  eve: {},
  rob: { role: 'reader' },
} as const;

export const rules = [
  { path: 'HR', read: ['@hr'] },
  { path: 'HR/Open', read: ['anyone'] },
  { path: 'Policy', write: ['@legal'], propose: ['users'] },
];

/** Serves a wiki from a settings file, to some people. Each has a client, with a token that can write. */
export async function serveTeam(from?: Files | Checkout, config: object | string = {}) {
  const home = tempDir();
  const [file, usersFile] = [join(home, 'config.yaml'), join(home, 'users.yaml')];
  const yaml =
    typeof config === 'string'
      ? config
      : stringify({ access: { write: 'users', rules }, ...config });
  writeFileSync(file, yaml);
  const tokens: Record<string, string> = {};
  for (const [name, details] of Object.entries(people)) {
    await addAccount(usersFile, name, details);
    await changeAccounts(
      usersFile,
      addingToken(name, (tokens[name] = newToken()), { scope: 'write' }),
    );
  }

  const repo = from instanceof Checkout ? from : Checkout.init(from);
  const request = { file, flags: { repo: repo.dir, port: '0' } };
  const served = await serve(repo, await loadSettings(request), { request });
  const { web } = served;
  const clients = Object.entries(tokens).map(([name, token]) => [name, bearer(web, token)]);
  const gitAddress = (name: string) =>
    `${web.address.replace('//', `//${name}:${tokens[name]}@`)}wiki.git`;
  return {
    ...served,
    ...(Object.fromEntries(clients) as Record<keyof typeof people, Client>),
    ...{ home, file, usersFile, tokens, gitAddress },
    /** As a browser that has logged in. */
    browser: async (name: string) => web.with(await session(web, name)),
    rulesNow: async () => (await loadSettings(request)).access.rules,
  };
}

export function bearer(web: Client, token: string) {
  return web.with({ authorization: `Bearer ${token}` });
}
