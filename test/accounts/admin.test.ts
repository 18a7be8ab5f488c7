import { chownSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readAccounts } from '../../src/accounts/users-file.js';
import { loadSettings } from '../../src/config/load.js';
import { basic, password } from '../support/accounts.js';
import { pwp, spawnServer } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { elements, formOf, linksOf, wordsOf } from '../support/html.js';
import { serveTeam } from '../support/team.js';

const good = 'three plain words';
const linkIn = (html: string) => /http:[^"]*welcome\?code=(\w+)/.exec(html)!;

test('an invitation works once, takes no weak password, and is logged with who made it', async () => {
  const { web, browser, usersFile } = await serveTeam({ 'HR.md': 'a' });
  const ada = await browser('ada');
  const invited = await ada.post('admin', {
    login: 'Zoë',
    email: 'zoe@example.com',
    role: 'editor',
    groups: '@HR, x',
  });
  const [link, code] = linkIn(invited.text);
  expect(readFileSync(usersFile, 'utf8')).not.toContain(code);
  expect((await web.post('login', { name: 'Zoë', password: '' })).status).toBe(401);
  expect((await web.get(link)).status).toBe(200);
  for (const password of ['x', 'password1', '12345678', 'zoe@example.com']) {
    expect((await web.post('login/welcome', { code, password })).status, password).toBe(400);
  }
  const both = await Promise.all(
    [1, 2].map(() => web.post('login/welcome', { code, password: good })),
  );
  expect(both.map(({ status }) => status).sort()).toEqual([303, 404]);

  for (const name of ['zoË', 'ZOE@example.com']) {
    expect(await basic(web, name, good).names()).toEqual(['HR']);
  }
  expect(wordsOf((await ada.get('admin/log')).text)).toMatch(
    /password of Zoë.Zoë.*Added Zoë as editor, in HR, x.ada/,
  );
  const twin = await ada.post('admin', { login: 'ZOË', email: 'z@example.com', role: 'editor' });
  expect([twin.status, formOf(twin.text).login]).toEqual([409, 'ZOË']);
});

test('a reset link ends the old password and logins, and expires', async () => {
  const { web, browser } = await serveTeam({});
  const [ada, eve] = [await browser('ada'), await browser('eve')];
  const [, first] = linkIn((await ada.post('admin/link/eve')).text);
  const [link, code] = linkIn((await ada.post('admin/link/eve')).text);
  expect((await web.post('login/welcome', { code: first, password: good })).status).toBe(404);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 8 * 24 * 3_600_000);
  expect((await web.get(link).finally(() => clock.mockRestore())).status).toBe(404);
  await web.post('login/welcome', { code, password: good });
  expect([
    (await eve.get('account')).status,
    (await basic(web, 'eve').get('account')).status,
  ]).toEqual([401, 401]);
});

test('everyone changes their own name and password, and ends their other logins', async () => {
  const { web, browser, repo } = await serveTeam({});
  const [here, there] = [await browser('eve'), await browser('eve')];
  expect((await here.post('account/name', { fullName: 'ADA' })).status).toBe(409);
  await here.post('account/name', { fullName: 'Eve Example', role: 'admin' });
  await here.save('A', 'a');
  expect([repo.log('%an')[0], (await here.get('admin')).status]).toEqual(['Eve Example', 403]);

  expect((await there.get('account')).status).toBe(200);
  await here.post('account/logins');
  expect([(await here.get('account')).status, (await there.get('account')).status]).toEqual([
    200, 401,
  ]);

  expect((await here.post('account/password', { current: 'wrong', password: good })).status).toBe(
    403,
  );
  expect((await here.post('account/password', { current: password, password: 'x' })).status).toBe(
    400,
  );
  const { headers } = await here.post('account/password', { current: password, password: good });
  const renewed = web.with({ cookie: headers.getSetCookie()[0].split(';')[0] });
  expect([(await here.get('account')).status, (await renewed.get('account')).status]).toEqual([
    401, 200,
  ]);
});

test('the last admin cannot be locked out, not even by two at once', async () => {
  const { browser, usersFile } = await serveTeam({});
  const [ada, eve] = [await browser('ada'), await browser('eve')];
  const email = 'a@example.com';
  await ada.post('admin', { login: 'invited', email, role: 'admin' });
  const attempts = [
    ada.post('admin/people/ada', { email, role: 'editor' }),
    ada.post('admin/people/ada', { email, role: 'admin', disabled: '1' }),
    ada.post('admin/remove/ada'),
  ];
  expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual([409, 409, 409]);

  await ada.post('admin/people/eve', { email, role: 'admin' });
  await Promise.all([ada.post('admin/remove/eve'), eve.post('admin/remove/ada')]);
  expect(readAccounts(usersFile).hasAdmin).toBe(true);
});

test('groups and rules are changed in the browser, and the files keep their comments', async () => {
  const config =
    '# Ours\r\naccess:\r\n  write: users # for now\r\n  rules:\r\n    - { path: A, read: [] }\r\n    # Why B\r\n    - path: B\r\n      read: [lee] # alone\r\n';
  const { browser, eve, file, usersFile } = await serveTeam(
    { 'A.md': '', 'B.md': '', 'C.md': '' },
    config,
  );
  writeFileSync(
    usersFile,
    readFileSync(usersFile, 'utf8')
      .replace('eve:\n', '# On leave\neve:\n')
      .replace('role: reader', 'role: reader # only'),
  );
  const ada = await browser('ada');
  const formFor = async (at: number) => {
    const link = linksOf((await ada.get('admin/rules')).text).filter((href) =>
      href.includes('edit='),
    )[at];
    return formOf(/<form class="panel".*?<\/form>/s.exec((await ada.get(link)).text)![0]);
  };
  const [a, b] = [await formFor(0), await formFor(1)];
  expect(a).toMatchObject({ path: 'A', read: 'admins only', write: '' });
  await ada.post('admin/rules', { ...a, remove: '1' });
  await ada.post('admin/rules', { ...b, write: '@ops' });
  expect((await ada.post('admin/rules', { ...b, read: 'anyone' })).status).toBe(409);
  await ada.post('admin/rules', { path: 'C', read: '@ops, ghost' });
  expect(await eve.names()).toEqual(['A']);
  expect(wordsOf((await ada.get('admin/rules')).text)).toContain('names ghost, who has no account');

  await ada.post('admin/rules', { path: 'Teem', read: 'users' });
  expect(
    wordsOf((await ada.get('admin/rules')).text).match(/Nothing is under the rule for \S+/g),
  ).toEqual(['Nothing is under the rule for "Teem"']);
  await ada.post('admin/groups', { group: 'ops', members: 'EVE, rob@example.com' });
  expect(await eve.names()).toEqual(['A', 'C']);
  expect(readFileSync(file, 'utf8')).toMatch(
    /^# Ours\r\n.*# for now\r\n.*# Why B\r\n.*# alone\r\n/s,
  );
  expect(readFileSync(usersFile, 'utf8')).toMatch(/# On leave\neve:.*reader # only/s);

  const rows = async (route: string) =>
    elements((await ada.get(route)).text, 'tr').map(({ text }) => text.trim().replace(/\s+/g, ' '));
  expect((await rows('admin/who?path=c')).slice(1)).toEqual([
    'Not logged in nonono',
    'ada yesyesyes',
    'eve yesyesyes',
    'rob yesyesno',
  ]);
  expect((await rows('admin/people/lee')).slice(-3, -1)).toEqual(['B yesnono', 'C nonono']);
  expect(wordsOf((await ada.get('admin/people/lee')).text)).toContain('2 of 3 pages');
});

test('a pair of names that differ in case still works, and commands beside a server lose no change', async () => {
  const { web, browser, file, usersFile } = await serveTeam({});
  const yaml = readFileSync(usersFile, 'utf8');
  writeFileSync(usersFile, yaml.replace(/^rob:/m, 'EVE:'));
  const statuses = ['eve', 'EVE', 'Eve'].map(
    async (name) => (await basic(web, name).put(name + name.length, { text: '' })).status,
  );
  expect(await Promise.all(statuses)).toEqual([201, 403, 401]);

  const ada = await browser('ada');
  const add = (name: string) =>
    pwp(
      [
        'user',
        'add',
        name,
        '--email',
        'a@b',
        '--group',
        'a',
        '--group',
        'b',
        '--password-stdin',
        '--config',
        file,
      ],
      { input: 'x' },
    );
  const invite = (login: string) => ada.post('admin', { login, email: 'a@b', role: 'reader' });
  const [added, twin] = await Promise.all([
    add('one'),
    add('LEE'),
    add('two'),
    invite('three'),
    invite('four'),
  ]);
  expect(added).toMatchObject({ status: 0, err: expect.stringContaining('shorter than 8') });
  expect(twin).toMatchObject({ status: 1, err: expect.stringContaining('"lee" already') });
  const directory = readAccounts(usersFile);
  expect([directory.accounts.length, directory.named('one')!.groups]).toEqual([9, ['a', 'b']]);
});

test('the first admin is made on one screen, from this machine or with the code', async () => {
  const cwd = tempDir();
  const { web, log } = await spawnServer([], { cwd });
  const afar = web.with({ 'x-forwarded-for': '192.0.2.1' });
  const fields = {
    title: 'Ours',
    format: 'md',
    read: 'users',
    write: 'users',
    login: 'ada',
    email: 'a@b',
    password: good,
  };
  expect(linksOf((await web.get('')).text)).toContain('/setup');
  expect(linksOf((await afar.get('')).text)).not.toContain('/setup');
  expect((await afar.post('setup', { ...fields, code: 'guess' })).status).toBe(403);
  expect((await web.post('setup', { ...fields, password: 'x' })).status).toBe(400);
  expect(existsSync(join(cwd, 'config.yaml'))).toBe(false);

  await expect.poll(log).toContain('setup?code=');
  const code = /setup\?code=(\w+)/.exec(log())![1];
  expect((await afar.post('setup', { ...fields, code })).location).toBe('/admin');
  expect((await web.post('setup', { ...fields, login: 'late', code })).status).toBe(404);
  expect((await web.get('api/pages')).status).toBe(401);
  const ada = basic(web, 'ada', good);
  await ada.save('New', 'text');
  expect([(await ada.page('New')).format, (await ada.get('admin')).text]).toEqual([
    'md',
    expect.stringContaining('· Ours'),
  ]);
  expect(await loadSettings({ file: join(cwd, 'config.yaml') })).toMatchObject({
    title: 'Ours',
    access: { read: 'users' },
  });
});

test('adding an account to an open wiki says that anyone can still write', async () => {
  const { err } = await pwp(['user', 'add', 'a', '--email', 'a@b', '--password-stdin'], {
    input: good,
  });
  expect(err).toMatch(/^pwp: warning: Anyone can still change this wiki.*\n$/);
});

test('a refused form keeps what was typed, and puts it in no other form', async () => {
  const ada = await (await serveTeam({})).browser('ada');
  const valuesOf = ({ text }: { text: string }, name: string) =>
    elements(text, 'input').flatMap(({ attributes }) =>
      attributes.name === name ? attributes.value : [],
    );
  const group = await ada.post('admin/groups', { group: 'hr', members: 'eve', isNew: '1' });
  expect(valuesOf(group, 'members')).toEqual(['hana', 'lee', 'eve']);
  const person = await ada.post('admin/people/eve', { email: 'bad', role: 'reader' });
  expect(valuesOf(person, 'email')).toEqual(['bad']);
  expect(person.text).toContain('action="/theme"');
});

test('no two accounts show in history by one name, and a name that rules misread is warned of', async () => {
  const ada = await (await serveTeam({})).browser('ada');
  const invite = (login: string, fullName = '') =>
    ada.post('admin', { login, fullName, email: `${login.length}@example.com`, role: 'editor' });
  await invite('grace', 'Grace Hopper');
  expect((await invite('Grace Hopper')).status).toBe(409);
  await invite('anyone');
  expect(wordsOf((await ada.get('admin')).text)).toContain('does not mean just the account');
});

test.runIf(process.getuid?.() === 0)(
  "a users file that root makes belongs to its folder's owner",
  async () => {
    const cwd = tempDir();
    chownSync(cwd, 12_345, 12_345);
    await pwp(['user', 'add', 'ada', '--email', 'ada@example.com', '--password-stdin'], {
      cwd,
      input: good,
    });
    expect(statSync(join(cwd, 'users.yaml')).uid).toBe(12_345);
  },
);
