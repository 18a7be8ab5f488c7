import { expect } from 'vitest';
import { password, usersFile } from '../support/accounts.js';
import { test, visit } from './browser.js';

async function editing(read: 'anyone' | 'users') {
  const access = { read, write: read };
  const visited = await visit({ 'A.pwp': 'one' }, { access, usersFile: await usersFile() });
  const tab = await visited.open('login?next=/docs/edit/A');
  await tab.logIn('editor', password);
  await tab.write('private');
  await tab.shows('.draft-status', 'Draft kept');
  const logIn = async (name: string) => {
    await tab.page.goto('login?next=/docs/edit/A');
    await tab.logIn(name, password);
  };
  return { ...visited, tab, logIn };
}

test('a draft that is kept at a logout is offered to its author alone', async () => {
  const { tab, logIn } = await editing('users');
  await tab.button('Log out').click();
  await tab.shows('dialog', 'unsaved drafts of “A”');
  await tab.submit('Keep them and log out');

  await logIn('admin');
  expect(await tab.offers()).toEqual([]);
  await tab.follow('New page');
  expect(await tab.page.locator('main').innerText()).not.toContain('draft');
  await tab.submit('Log out');

  await logIn('editor');
  expect(await tab.offers()).toEqual(['private']);
});

test("a logout can be called off, or discard the drafts, the open editor's too", async () => {
  const { tab } = await editing('users');
  await tab.button('Log out').click();
  await tab.button('Stay logged in').click();
  expect(await tab.drafts()).toBe(1);
  await tab.button('Log out').click();
  await tab.submit('Discard them and log out');
  await tab.button('Log in').waitFor();
  expect(await tab.drafts()).toBe(0);
});

test('a draft tells of itself when its login has expired, and one without an author is for all', async () => {
  const { tab, context, logIn } = await editing('anyone');
  await context.clearCookies();
  await tab.page.reload();
  await tab.shows('.notice', 'who must log in');
  expect(await tab.offers()).toEqual([]);
  await tab.write('anonymous');

  await logIn('editor');
  expect(await tab.offers()).toEqual(['anonymous', 'private']);
  await tab.button('Log out').click();
  await tab.submit('Discard them and log out');
  await tab.page.goto('edit/A');
  expect([await tab.offers(), await tab.drafts()]).toEqual([['anonymous'], 1]);
});

test('Back after a logout leads to the login, and not to the draft', async () => {
  const { tab, refusals } = await editing('users');
  refusals.push(401);
  await tab.button('Log out').click();
  await tab.submit('Keep them and log out');
  await tab.startBack();
  await tab.page.waitForURL(/edit.+A/);
  await tab.logIn('editor', password);
  await expect.poll(() => tab.offers()).toEqual(['private']);
});

test('Back leads to the login after a logout in another tab too', async () => {
  const { tab, open, refusals } = await editing('users');
  refusals.push(401);
  await tab.follow('Pages');
  const other = await open('pages');
  await other.button('Log out').click();
  await other.submit('Keep them and log out');
  await tab.startBack();
  await tab.button('Log in').waitFor();
  expect(await tab.offers()).toEqual([]);
});
