import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { basic } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { wordsOf } from '../support/html.js';
import { everyRoute } from '../support/routes.js';
import { bearer, serveTeam } from '../support/team.js';

const access = { read: 'users' };

test('pwp token makes, lists and revokes tokens, which work for scripts and for git', async () => {
  const { web, repo, file, usersFile, browser } = await serveTeam({ 'A.md': 'a' }, { access });
  const run = (...args: string[]) => pwp([...args, '--config', file, '--repo', repo.dir]);
  const { out } = await run('token', 'add', 'EVE', '--label', 'Backup');
  expect(out).toMatch(/^pwp_\w+\n$/);
  const token = out.trim();
  expect(readFileSync(usersFile, 'utf8')).not.toContain(token.slice(4));

  await bearer(web, token).save('B', 'b');
  await Checkout.clone(`${web.address.replace('//', `//eve:${token}@`)}wiki.git`);
  expect(repo.log('%an')[0]).toBe('eve');
  expect((await basic(web, 'ada', token).get('api/pages')).status).toBe(401);
  expect((await web.post('login', { name: 'eve', password: token })).status).toBe(401);

  const [, id] = /^(\w+)\teve\twrite\texpires never\tused 20\S+\tBackup$/m.exec(
    (await run('token', 'list')).out,
  )!;
  expect(wordsOf((await (await browser('eve')).get('account')).text)).toContain(`Backup ${id}`);
  await run('token', 'remove', id);
  expect((await bearer(web, token).get('api/pages')).status).toBe(401);
});

test('a token has its scope and its expiry, and ends with its user', async () => {
  const { web, browser, hana, lee } = await serveTeam({ 'A.md': 'a' }, { access });
  const eve = await browser('eve');
  const make = async (fields: Record<string, string>) =>
    bearer(web, /pwp_\w{48}/.exec((await eve.post('account/tokens', fields)).text)![0]);
  const [reading, brief] = [
    await make({ scope: 'read' }),
    await make({ scope: 'write', days: '1' }),
  ];
  expect((await eve.get('account')).text).not.toContain('pwp_');
  expect([
    (await reading.get('wiki/A')).status,
    (await reading.erase('A')).json.error.message,
  ]).toEqual([200, expect.stringContaining('scope write')]);

  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 25 * 3_600_000);
  onTestFinished(() => clock.mockRestore());
  expect((await brief.get('api/pages')).json.error.message).toContain('expired');

  const ada = await browser('ada');
  await ada.post('admin/remove/hana');
  await ada.post('admin', { login: 'hana', email: 'new@example.com', role: 'editor' });
  await ada.post('admin/people/lee', { email: 'lee@example.com', role: 'editor', disabled: '1' });
  expect([(await hana.get('wiki/A')).status, (await lee.get('wiki/A')).status]).toEqual([401, 401]);
});

test("no token reaches an account, not even an admin's", async () => {
  const { ada, wiki, usersFile } = await serveTeam({}, { access });
  const before = readFileSync(usersFile, 'utf8');
  const routes = everyRoute(wiki).filter(({ pattern }) => /^\/(?:account|admin)/.test(pattern));
  expect(routes.length).toBeGreaterThan(15);
  for (const { method, pattern } of routes) {
    expect((await ada.request(pattern.replace('*user', 'eve'), { method })).status, pattern).toBe(
      403,
    );
  }
  expect(readFileSync(usersFile, 'utf8')).toBe(before);
});
