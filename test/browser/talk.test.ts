import { expect } from 'vitest';
import { password } from '../support/accounts.js';
import { serveTeam } from '../support/team.js';
import { browse, test, visit } from './browser.js';
import { faultsOf } from './faults.js';

const travel = '# Travel\n\nBook trains a week ahead.\n\nHotels cost up to **120** a night.\n';

test('a reader proposes and comments on a passage, and a writer hears of it, discusses and accepts', async () => {
  const { open, context, repo } = await browse(
    await serveTeam({ 'Policy/Travel.md': travel }, { basePath: '/docs' }),
  );
  const tab = await open('login');
  const isSound = async () => expect.soft(await faultsOf(tab), tab.page.url()).toEqual([]);
  await tab.logIn('rob', password);
  await tab.page.goto('wiki/Policy/Travel');
  await tab.page.getByText('Hotels cost').selectText();
  await tab.follow('Comment');
  await tab.page.getByLabel('Your comment').fill('Too little for London, @lee');
  await tab.submit('Comment');
  await tab.shows('.thread blockquote', 'Hotels cost up to 120 a night.');
  await isSound();

  await tab.page.goto('edit/Policy/Travel');
  await tab.editor.focus();
  await tab.press('Mod+a');
  await tab.page.keyboard.insertText(travel.replace('120', '150'));
  await tab.submit('Propose');
  await tab.shows('.redline ins', '150');
  expect([await tab.button('Accept').count(), repo.log()]).toEqual([0, ['First']]);

  await context.clearCookies();
  await tab.page.goto('login');
  await tab.logIn('lee', password);
  await tab.page.goto('wiki/Policy/Travel');
  await tab.shows('mark.commented', 'Hotels cost');
  await isSound();
  await tab.page.goto('inbox');
  await tab.shows('main', 'rob mentioned you on Policy/Travel');
  await isSound();
  await tab.follow('Edit Policy/Travel');
  await tab.page.getByLabel('Your comment').fill('Agreed.');
  await tab.submit('Comment');
  await isSound();
  await tab.submit('Accept');
  expect(repo.log('%an: %s')[0]).toBe('rob: Edit Policy/Travel');
  await tab.page.goto('comments/Policy/Travel');
  await tab.shows('.thread blockquote', 'outdated');
});

test('a selection can be dragged over the offer to comment, which then leads to the field', async () => {
  const { open } = await visit({ 'A.md': 'A line of some words.\n\n'.repeat(8) });
  const tab = await open('wiki/A');
  const { mouse } = tab.page;
  const { x, y } = (await tab.page.locator('article p').nth(1).boundingBox())!;
  await mouse.move(x + 1, y + 10);
  await mouse.down();
  await mouse.move(x + 50, y + 10);
  await tab.page.locator('.comment-on').waitFor();
  const offer = (await tab.page.locator('.comment-on').boundingBox())!;
  await mouse.move(x + 50, offer.y + 10);
  await mouse.up();
  expect(await tab.page.evaluate(() => `${getSelection()}`.length)).toBeLessThan(50);
  await Promise.all([tab.page.waitForEvent('load'), tab.page.locator('.comment-on').click()]);
  await tab.page.locator('textarea[name=text]:focus').waitFor();
});
