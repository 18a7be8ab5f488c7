import { expect } from 'vitest';
import { password, usersFile } from '../support/accounts.js';
import { test, visitSource as visit } from './browser.js';

test('a draft outlives its tab, and merges with what was saved meanwhile', async () => {
  const { open, web, repo } = await visit({ 'A.pwp': 'one\ntwo\nthree' });
  const closed = await open('edit/A');
  await closed.page.getByLabel('Summary').fill('From the draft');
  await closed.write('mine\ntwo\nthree');
  await closed.close();
  await web.save('A', 'one\ntwo\ntheirs');

  const tab = await open('edit/A');
  await tab.holds('one\ntwo\ntheirs');
  await tab.button('Recover it').click();
  await tab.holds('mine\ntwo\nthree');
  await tab.submit('Save');
  await tab.shows('[role=status]', 'both changes are in it');
  expect(repo.read('A.pwp').toString()).toBe('mine\ntwo\ntheirs');
  expect([repo.log()[0], await tab.drafts()]).toEqual(['From the draft', 0]);
});

test('a draft stays through other edits of its page, until it is discarded', async () => {
  const { open } = await visit({ 'A.pwp': 'one' });
  const tab = await open('edit/A');
  await tab.write('old draft');
  await tab.follow('Cancel');
  await tab.follow('Edit');
  await tab.write('fresh start');
  await tab.submit('Save');
  await tab.follow('New page');
  await tab.follow('A');
  expect(await tab.offers()).toEqual(['old draft']);
  await tab.button('Discard it').click();
  expect(await tab.drafts()).toBe(0);
});

test("a new page's draft keeps its name and markup, and overwrites no namesake", async () => {
  const { open, web, refusals } = await visit({ 'A.pwp': 'a' });
  refusals.push(409);
  const tab = await open('new');
  await tab.titleField.fill('Plan');
  await tab.page.getByRole('combobox', { name: 'Markup' }).selectOption('md');
  await tab.write('**mine**');
  await tab.page.reload();
  await tab.button('Recover it').click();
  await tab.shows('.live strong', 'mine');
  await web.save('Plan', 'theirs');
  await tab.button('Save').click();
  await tab.shows('[role=alert]', 'exists already');
  await tab.page.reload();
  await tab.button('Recover it').click();
  await tab.holds('**mine**');
  await tab.shows('.derived a', 'Plan');
  expect((await web.page('Plan')).text).toBe('theirs');
});

test("neither a lost connection nor a proxy's redirect is taken for a save", async () => {
  const { open, context, repo, refusals } = await visit({ 'A.pwp': 'one' });
  refusals.push('ERR_INTERNET_DISCONNECTED');
  const tab = await open('edit/A');
  await tab.shows('.live', 'one');
  await context.setOffline(true);
  await tab.write('two');
  await tab.shows('.live', 'The preview is out of date');
  await tab.button('Save').click();
  await tab.shows('[role=alert]', 'cannot be reached');

  await context.setOffline(false);
  await tab.shows('.live .prose', 'two');
  const toLogin = { status: 302, headers: { location: '/docs/login' } };
  await context.route('**/edit/A', (route) => route.fulfill(toLogin), { times: 1 });
  await tab.button('Save').click();
  await tab.shows('[role=alert]', 'Log in, in a new tab');
  expect(await tab.drafts()).toBe(1);
  await tab.submit('Save');
  expect([repo.read('A.pwp').toString(), await tab.drafts()]).toEqual(['two', 0]);
});

test('after a login expires, logging in again lets the same text be saved', async () => {
  const { open, context, repo, refusals } = await visit(
    { 'A.pwp': 'one' },
    { access: { read: 'users', write: 'users' }, usersFile: await usersFile() },
  );
  refusals.push(401);
  const tab = await open('edit/A');
  await tab.logIn('editor', password);
  await tab.write('two');
  await context.clearCookies();
  await tab.button('Save').click();
  await tab.link('Log in, in a new tab').waitFor();

  const other = await open('edit/A');
  await other.logIn('editor', password);
  expect(await other.page.locator('.offer pre').textContent()).toBe('two');
  await tab.submit('Save');
  expect([repo.read('A.pwp').toString(), repo.log('%an')[0]]).toEqual(['two', 'editor']);
});

test('where no draft can be stored, the editor says so and asks before it is left', async () => {
  const { open, context } = await visit({ 'A.pwp': 'one' });
  await context.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Denied', 'SecurityError');
      },
    }),
  );
  const tab = await open('edit/A');
  await tab.type('x');
  await tab.shows('.draft-status', 'cannot keep a draft');
  const [question] = await Promise.all([
    tab.page.waitForEvent('dialog'),
    tab.page.close({ runBeforeUnload: true }),
  ]);
  await question.dismiss();
  await tab.submit('Save');
  await tab.shows('article', 'xone');
});

test('an offer neither recovers nor discards less than another tab has typed since', async () => {
  const { open } = await visit({ 'A.pwp': 'one' });
  const first = await open('edit/A');
  await first.write('a start');
  await first.shows('.draft-status', 'Draft kept');
  const [second, third] = [await open('edit/A'), await open('edit/A')];
  await first.write('a start, and much more');
  await first.close();

  await third.button('Discard it').click();
  expect(await third.offers()).toEqual(['a start, and much more']);
  await second.write('typed here');
  await second.button('Recover it').click();
  await second.holds('a start, and much more');
  expect(await second.offers()).toEqual(['typed here']);
});

test('a draft is not recovered over text that cannot be set aside', async () => {
  const tab = await (await visit({ 'A.pwp': 'one' })).open('edit/A');
  await tab.write('old');
  await tab.page.reload();
  await tab.page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage[size] = 'x'.repeat(size);
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await tab.write('new');
  await tab.button('Recover it').click();
  await tab.shows('[role=alert]', 'no room');
  await tab.holds('new');
  expect(await tab.offers()).toEqual(['old']);
});

test('a save under way does not take another draft with it', async () => {
  const { open, hold } = await visit({ 'A.pwp': 'one' });
  const tab = await open('edit/A');
  await tab.write('old');
  await tab.page.reload();
  await tab.write('new');
  const release = await hold('**/edit/A');
  await tab.button('Save').click();
  await tab.button('Recover it').click();
  release();
  await tab.page.waitForURL('**/wiki/A');
  await tab.follow('Edit');
  await tab.holds('new');
  expect(await tab.offers()).toEqual(['old']);
});

test('without JavaScript, Back restores a text only beside the revision it started from', async () => {
  const files = { 'A.pwp': 'one\ntwo\nthree' };
  const { open, web } = await visit(files, {}, { javaScriptEnabled: false });
  const tab = await open('edit/A');
  await tab.editor.fill('mine\ntwo\nthree');
  await tab.follow('Cancel');
  await tab.page.goBack();
  await expect.poll(() => tab.editor.inputValue()).toBe('mine\ntwo\nthree');

  await tab.follow('Cancel');
  await web.save('A', 'one\ntwo\ntheirs');
  // This puts the newer form into the browser's cache, where Back finds it.
  await open('edit/A');
  await tab.page.goBack();
  await tab.submit('Save');
  await tab.shows('.prose', 'theirs');
});

test('a draft that has a whole name, and no title or folder, is recovered', async () => {
  const { open, repo } = await visit({ 'A.pwp': 'a' });
  const tab = await open('new');
  await tab.page.evaluate(() => {
    const fields = { base: '', newName: 'Team/Plan', format: 'md', text: 'Old', summary: '' };
    localStorage['pwp-draft /docs/ 1-2'] = JSON.stringify({ name: '', time: 1, fields });
  });
  await tab.page.reload();
  await tab.button('Recover it').click();
  await tab.submit('Save');
  expect(repo.read('Team/Plan.md').toString()).toBe('Old');
});
