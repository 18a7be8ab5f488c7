import { expect } from 'vitest';
import { readAccounts } from '../../src/accounts/users-file.js';
import { defaults } from '../../src/config/settings.js';
import { basic, password, usersFile as someUsers } from '../support/accounts.js';
import { hubOf, member } from '../support/cluster.js';
import { wordsOf } from '../support/html.js';
import { startProvider } from '../support/provider.js';
import { bearer, serveTeam } from '../support/team.js';
import { browse, test } from './browser.js';
import { faultsOf } from './faults.js';

async function withSignOn(people: Record<string, object>, access: object = { read: 'users' }) {
  const provider = await startProvider(people);
  const team = await serveTeam(
    { 'Home.md': 'home', 'HR/Pay.md': 'pay' },
    { basePath: '/docs', access, oidc: provider.oidc },
  );
  provider.admit(team.web.address);
  const visit = await browse(team);
  visit.elsewhere.push(provider.oidc.issuer);
  visit.refusals.push(401, 404);
  const tab = await visit.open('');
  /** As far as the provider's form, in a browser that nobody has used. */
  const begin = async (route: string) => {
    await visit.context.clearCookies();
    await tab.page.goto(route);
    await tab.follow('Log in with single sign-on');
  };
  return { ...visit, provider, tab, begin };
}

test('sign-on makes an account, follows its groups, and never takes over another', async () => {
  const people = {
    s1: { preferred_username: 'Ada', name: 'Ada Other', email: 'ada@example.com', groups: ['/HR'] },
    s2: { preferred_username: 'boss', email: 'ada@example.com' },
  };
  const { tab, begin, usersFile, web, repo } = await withSignOn(people, {
    read: 'users',
    rules: [{ path: 'HR', read: ['@hr', 'boss'] }],
  });
  await begin('wiki/HR/Pay');
  const asked = new URL((await web.get('login/oidc')).location!).searchParams;
  expect([...asked.keys()]).toEqual(expect.arrayContaining(['state', 'nonce', 'code_challenge']));
  await tab.submit('s1');
  await tab.shows('article', 'pay');
  await tab.follow('Ada-2');
  await tab.submit('Make a token');
  await bearer(web, await tab.page.locator('.shown-once').inputValue()).save('HR/New', 'new');
  expect(repo.log('%an %ae')[0]).toBe('Ada Other ada@example.com');

  Object.assign(people.s1, { groups: [], preferred_username: 'renamed', email: 'new@example.com' });
  for (const [who, name] of [
    ['s1', 'Ada-2'],
    ['s2', 'boss-2'],
  ]) {
    await begin('wiki/HR/Pay');
    await tab.submit(who);
    await tab.shows('main', 'There is no page');
    await tab.shows('.account', name);
  }
  expect(readAccounts(usersFile).accounts.slice(5)).toMatchObject([
    { role: 'editor' },
    { role: 'editor' },
  ]);
  expect((await basic(web, 'ada@example.com').get('admin')).status).toBe(200);
});

test('a refusal, an expired code, an answer for another browser and a provider that is down each say so', async () => {
  const { tab, begin, provider, usersFile, web, context, refusals } = await withSignOn({ s1: {} });
  refusals.push(503);
  await begin('');
  await tab.submit('Refuse');
  await tab.shows('[role=alert]', 'refused the login: Not <b>today</b>');

  // The wiki's cookie is kept out of the browser's own request, so that the code is not redeemed yet.
  provider.lifetimes.code = 1;
  await begin('');
  const [{ name, value }] = (await context.cookies()).filter((cookie) =>
    cookie.name.startsWith('pwp_oidc'),
  );
  await context.clearCookies({ name });
  await tab.submit('s1');
  await tab.shows('[role=alert]', 'began in another browser');
  await new Promise((resolve) => setTimeout(resolve, 2100));
  const late = await web.get(tab.page.url(), { cookie: `${name}=${value}` });
  expect([late.status, wordsOf(late.text)]).toEqual([
    401,
    expect.stringContaining('took too long, or was used already'),
  ]);

  provider.stop();
  await begin('');
  await tab.shows('[role=alert]', 'cannot be reached');
  expect(readAccounts(usersFile).accounts).toHaveLength(5);
  await tab.logIn('ada', password);
  await tab.shows('article', 'home');
});

test('someone with a password connects their sign-on, which ends when they are disabled', async () => {
  const { tab, begin, browser } = await withSignOn({ s1: { email: 'other@example.com' } });
  await tab.logIn('eve', password);
  await tab.follow('eve');
  await tab.follow('Connect it to this account');
  await tab.submit('s1');
  await tab.shows('.facts', 'Connected');
  await begin('account');
  await tab.submit('s1');
  await tab.shows('.account', 'eve');

  await (
    await browser('ada')
  ).post('admin/people/eve', { email: 'e@example.com', role: 'editor', disabled: '1' });
  await begin('');
  await tab.submit('s1');
  await tab.shows('[role=alert]', 'is disabled');
});

test('axe finds nothing serious on the screens for accounts, and a drag asks before it changes readers', async () => {
  const { open, refusals, repo } = await browse(
    await serveTeam({ 'Team.md': 'a', 'HR/Pay.md': 'pay' }),
  );
  refusals.push(409);
  const tab = await open('login');
  await tab.logIn('ada', password);
  for (const route of [
    'account',
    'admin',
    'admin/people/eve',
    'admin/groups',
    'admin/rules',
    'admin/who?path=HR',
  ]) {
    await tab.page.goto(route);
    expect.soft(await faultsOf(tab), route).toEqual([]);
  }
  const entry = (name: string) => tab.page.locator('.tree a').filter({ hasText: name }).first();
  await entry('Team').dragTo(entry('HR'));
  await tab.button('Move').click();
  await tab.shows('dialog', 'Afterwards: @hr');
  expect(repo.log()).toEqual(['First']);
  await tab.submit('Confirm the move');
  expect(repo.log()[0]).toBe('Move Team to HR/Team');
});

test('a sign-on that begins on one server ends on another, and holds on both', async () => {
  const provider = await startProvider({ s1: { preferred_username: 'sam' } });
  const { hub } = await hubOf();
  const access = { read: 'users' } as const;
  const settings = {
    access,
    usersFile: await someUsers(),
    oidc: { ...defaults.oidc, ...provider.oidc },
  };
  const second = await member(hub, settings);
  const first = await member(hub, { ...settings, publicUrl: second.web.address });
  provider.admit(second.web.address);
  const visit = await browse(first);
  visit.elsewhere.push(provider.oidc.issuer, second.web.address);
  const tab = await visit.open('login/oidc');
  await tab.submit('s1');
  for (const { web } of [first, second]) {
    expect((await tab.page.goto(`${web.address}wiki/A`))!.status()).toBe(200);
  }
});
