import { expect, test } from 'vitest';
import type { Wiki } from '../../src/wiki/Wiki.js';
import { basic, password, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { everyRoute } from '../support/routes.js';
import { serve } from '../support/serve.js';

const secret = { 'Hush.pwp': 'walrus', 'files/Hush': 'walrus' };
const closed = { read: 'users', write: 'users' } as const;

function routesTo(wiki: Wiki) {
  return everyRoute(wiki).map((route) => ({
    ...route,
    address: route.pattern.replace('*name', 'Hush'),
  }));
}

test('in a private wiki, a stranger gets nothing from any route but these', async () => {
  const { web, wiki, repo } = await serve(secret, { access: closed, usersFile: await usersFile() });
  const open = [];
  for (const { method, address } of routesTo(wiki)) {
    const { status, text, headers } = await web.request(address, { method });
    if (status !== 401) open.push(`${method} ${address}`);
    expect(text).not.toMatch(new RegExp(`walrus|${repo.head.slice(0, 7)}`));
    expect(headers.get('cache-control')).toContain('private');
  }
  expect(open.sort()).toEqual([
    'GET /healthz',
    'GET /inbox/stop',
    'GET /login',
    'GET /login/oidc',
    'GET /login/oidc/callback',
    'GET /login/welcome',
    'GET /readyz',
    'GET /setup',
    'GET /static/Hush',
    'POST /inbox/stop',
    'POST /login',
    'POST /login/welcome',
    'POST /logout',
    'POST /setup',
  ]);
});

test('no route lets a reader change anything, nor an editor do what admins do', async () => {
  const { web, wiki, repo } = await serve(secret, { access: closed, usersFile: await usersFile() });
  const routes = routesTo(wiki);
  const changing = routes.filter(({ method }) => method !== 'GET');
  const fields = {
    text: 'x',
    to: 'Other',
    from: 'Hush',
    page: 'Other',
    task: '0',
    base: repo.head,
  };
  expect(changing.filter(({ need }) => need === 'write').length).toBeGreaterThan(15);
  for (const { method, address, need } of changing) {
    const { status } = await basic(web, 'reader').request(address, {
      method,
      body: new URLSearchParams(fields),
    });
    if (['write', 'admin', 'manage'].includes(need)) expect(status, address).toBe(403);
  }
  for (const address of ['edit/Hush', 'erase/Hush', 'rename/Hush', 'copy/Hush']) {
    expect((await basic(web, 'reader').post(address, fields)).status, address).toBe(403);
  }
  for (const { address, need } of routes.filter(({ method }) => method === 'GET')) {
    const { status } = await basic(web, 'reader').get(
      address === '/wiki.git/info/refs' ? `${address}?service=git-upload-pack` : address,
    );
    expect(status === 403, address).toBe(need === 'write' || need === 'admin' || need === 'manage');
  }
  const forAdmins = routes.filter(({ need }) => need === 'admin');
  expect(new Set(forAdmins.map(({ address }) => address))).toEqual(
    new Set(['/export', '/export.zip', '/metrics', '/settings', '/status/follow']),
  );
  for (const { method, address } of forAdmins) {
    expect((await basic(web, 'editor').request(address, { method })).text).toContain(
      'takes the role admin',
    );
  }
  expect(repo.log()).toEqual(['First']);
});

test.each([
  [{ read: 'anyone' }, [200, 201, 201, 201]],
  [{ read: 'anyone', write: 'users' }, [200, 401, 403, 201]],
  [{ read: 'anyone', write: 'nobody' }, [200, 403, 403, 403]],
  [{ read: 'users' }, [401, 401, 403, 201]],
  [{ read: 'users', write: 'anyone' }, [401, 401, 403, 201]],
] as const)('with %j, who reads and who writes', async (access, statuses) => {
  const { web } = await serve(secret, { access, usersFile: await usersFile() });
  const answers = [await web.get('wiki/Hush'), await web.put('A', { text: '' })];
  for (const name of ['reader', 'admin']) {
    answers.push(await basic(web, name).put(name, { text: '' }));
  }
  expect(answers.map(({ status }) => status)).toEqual(statuses);
});

test('git logs in with HTTP Basic, and the roles hold for it too', async () => {
  const { web, clone } = await serve(secret, { access: closed, usersFile: await usersFile() });
  const as = (name: string) =>
    `${web.address.replace('//', `//${name}:${encodeURIComponent(password)}@`)}wiki.git`;
  await expect(clone()).rejects.toThrow('Username');
  const mine = await Checkout.clone(as('reader'));
  mine.commit({ 'A.pwp': 'a' });
  expect((await mine.push()).output).toContain('takes the role editor');
  expect((await mine.push(as('editor'))).ok).toBe(true);
});

test('without accounts, admin functions are for this machine alone', async () => {
  const { web } = await serve(secret);
  expect((await web.get('export')).status).toBe(200);
  for (const header of ['x-forwarded-for', 'forwarded', 'x-real-ip', 'via']) {
    expect((await web.get('export', { [header]: '127.0.0.1' })).status, header).toBe(403);
  }
  const withAccounts = await serve(secret, { usersFile: await usersFile() });
  expect((await withAccounts.web.get('export')).status).toBe(401);
  expect((await basic(withAccounts.web, 'admin').get('export')).status).toBe(200);
});
