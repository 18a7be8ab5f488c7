import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { basic, password, session, usersFile } from '../support/accounts.js';
import { pwp } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { elements, formOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const access = { read: 'users' } as const;
const pages = { 'A.pwp': 'a' };

afterEach(() => vi.restoreAllMocks());

test('a login leads back to the page, makes its user the author, and ends with the logout', async () => {
  const { web, repo } = await serve(pages, { access, usersFile: await usersFile() });
  const asked = await web.get('wiki/A?x=1', { accept: 'text/html' });
  expect([asked.status, asked.headers.has('www-authenticate')]).toEqual([401, false]);
  const wrong = await web.post('login', { ...formOf(asked.text), name: 'editor', password: 'no' });
  expect([wrong.status, wrong.headers.getSetCookie()]).toEqual([401, []]);
  const right = await web.post('login', { ...formOf(wrong.text), password });
  expect(right.location).toBe('/wiki/A?x=1');
  expect(right.headers.getSetCookie()[0]).toMatch(/samesite=lax; httponly/);

  const browser = web.with({ cookie: right.headers.getSetCookie()[0].split(';')[0] });
  await browser.post('edit/B', { text: 'b', author: 'Someone else <x@example.com>' });
  expect(repo.log('%an %ae')[0]).toBe('editor editor@example.com');
  await browser.post('logout');
  expect((await browser.get('wiki/A')).status).toBe(401);
});

test('a save after the login has ended can be sent again', async () => {
  const { web, repo } = await serve(pages, { access, usersFile: await usersFile() });
  const { status, text } = await web.post('edit/A', {
    text: '\ntyped',
    base: repo.head,
    summary: 'Why',
  });
  expect(status).toBe(401);
  const browser = web.with(await session(web, 'editor'));
  await browser.post(elements(text, 'form').at(-1)!.attributes.action, formOf(text));
  expect([repo.log()[0], `${repo.read('A.pwp')}`]).toEqual(['Why', '\ntyped']);
});

test('pwp user keeps accounts, whose sessions outlast a restart but not a change', async () => {
  const cwd = tempDir();
  const file = join(cwd, 'users.yaml');
  const user = (input: string, ...args: string[]) => pwp(['user', ...args], { cwd, input });
  const add = (name: string) =>
    user(
      'first\r\n',
      'add',
      name,
      '--email',
      'a@example.com',
      '--role',
      'reader',
      '--password-stdin',
    );
  const before = await serve(pages, { access, usersFile: file });
  await add('Zoë');
  await add('2');
  expect((await user('', 'list')).out.split('\n').sort()).toEqual([
    '',
    '2\ta@example.com\treader',
    'Zoë\ta@example.com\treader',
  ]);
  expect([readFileSync(file, 'utf8').includes('first'), statSync(file).mode & 0o777]).toEqual([
    false,
    0o600,
  ]);
  const sessions = [
    await session(before.web, 'Zoë', 'first'),
    await session(before.web, '2', 'first'),
  ];
  await before.stop();

  const { web } = await serve(before.repo, { access, usersFile: file });
  const clients = [...sessions.map((cookie) => web.with(cookie)), basic(web, 'Zoë', 'first')];
  const statuses = () =>
    Promise.all(clients.map(async (each) => (await each.get('wiki/A')).status));
  expect(await statuses()).toEqual([200, 200, 200]);
  await user('second', 'passwd', 'Zoë', '--password-stdin');
  expect(await statuses()).toEqual([401, 200, 401]);
  await user('', 'remove', '2');
  expect(await statuses()).toEqual([401, 401, 401]);
});

test.each([
  [['add', 'a:b', '--email', 'a@b', '--password-stdin'], 'no fit name'],
  [['add', 'a', '--email', 'nowhere', '--password-stdin'], 'must be an address'],
  [['add', 'a', '--email', 'a@b', '--password-stdin'], 'must not be empty'],
  [['add', 'a', '--email', 'a@b'], 'Use --password-stdin'],
  [['add', 'a', '--email', 'a@b', '--repo', '.'], "inside the wiki's folder"],
  [['remove', 'a'], 'no user "a"'],
])('pwp user %j is refused', async (args, cause) => {
  expect(await pwp(['user', ...args])).toMatchObject({
    status: 1,
    err: expect.stringContaining(cause),
  });
});

test('a broken users file leaves the accounts in force, but stops a start', async () => {
  const file = await usersFile();
  const { web } = await serve(pages, { access, usersFile: file });
  writeFileSync(file, readFileSync(file, 'utf8').replace('role: admin', 'role: boss'));
  expect((await basic(web, 'admin').get('wiki/A')).status).toBe(200);
  await expect(serve(pages, { usersFile: file })).rejects.toThrow(
    /users\.yaml:11: the role of "admin" must be one of/,
  );
});

test('a users file that a push could supply is never read', async () => {
  const { repo, stop } = await serve({ 'users.yaml': readFileSync(await usersFile()) });
  await stop();
  const inside = { usersFile: join(repo.dir, 'users.yaml') };
  await expect(serve(repo, { ...inside, access })).rejects.toThrow("inside the wiki's folder");
  expect(
    (await (await serve(repo, inside)).web.post('login', { name: 'admin', password })).status,
  ).toBe(401);
});

test('failed logins are limited, however they are sent, and the limit lifts', async () => {
  const { web } = await serve(pages, { access, usersFile: await usersFile() });
  const many = (ask: (at: number) => Promise<{ status: number }>) =>
    Promise.all(Array.from({ length: 14 }, async (_, at) => (await ask(at)).status));
  expect(new Set(await many(() => basic(web, 'editor').get('wiki/A')))).toEqual(new Set([200]));

  const guesses = await many((at) =>
    basic(web, 'editor', `guess ${at}`).get('wiki/A', { 'x-forwarded-for': `192.0.2.${at}` }),
  );
  expect(guesses.sort()).toEqual([...Array(10).fill(401), ...Array(4).fill(429)]);
  expect((await web.post('login', { name: 'editor', password })).status).toBe(429);
  expect((await basic(web, 'reader').get('wiki/A')).status).toBe(200);

  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 16 * 60_000);
  expect((await web.post('login', { name: 'editor', password })).status).toBe(303);
});

test('a login never leads out of the wiki', async () => {
  const { web } = await serve(pages, { access, usersFile: await usersFile() });
  const away = [
    'https://example.com/',
    '//example.com',
    '/\\example.com',
    '/.//example.com',
    '/\t/example.com',
    'javascript:x',
    'http://',
  ];
  for (const next of away) {
    expect((await web.post('login', { name: 'reader', password, next })).location, next).toBe('/');
  }
});

test("a proxy's header names the user, but only from the proxy's address", async () => {
  const proxy = { ...defaults.proxy, userHeader: 'X-User', emailHeader: 'X-Email' };
  const headers = { 'x-user': Buffer.from('Zoë').toString('latin1'), 'x-email': 'z@example.com' };
  const trusted = await serve(pages, {
    access,
    usersFile: await usersFile(),
    proxy: { ...proxy, addresses: ['127.0.0.0/8'] },
  });
  await trusted.web.with(headers).save('B', 'b', { author: 'Else' });
  expect(trusted.repo.log('%an %ae')[0]).toBe('Zoë z@example.com');
  expect((await trusted.web.with({ 'x-user': 'reader' }).erase('B')).status).toBe(403);
  expect((await trusted.web.get('wiki/A')).status).toBe(401);

  const other = await serve(pages, { access, proxy: { ...proxy, addresses: ['192.0.2.1'] } });
  expect((await other.web.get('wiki/A', headers)).status).toBe(401);
});
