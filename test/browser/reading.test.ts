import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { test, visit } from './browser.js';

test('a page is renamed, erased, and brought back', async () => {
  const { open, repo } = await visit({ 'A.pwp': 'Its text', 'B.pwp': '[[A]]' });
  const tab = await open('wiki/A');
  await tab.choose('Rename');
  await tab.page.getByLabel('New name').fill('Team/C');
  await tab.submit('Rename');
  await tab.shows('.crumbs', 'Team');
  await tab.choose('Erase');
  await tab.submit('Erase');
  await tab.submit('Undo');
  await tab.shows('article', 'Its text');
  expect(repo.log().map((subject) => subject.split(' ')[0])).toEqual([
    'Restore',
    'Erase',
    'Rename',
    'First',
  ]);
});

test('/ leads to the search box, which suggests names and searches text', async () => {
  const { open } = await visit({ 'A.pwp': 'a', 'Team/Road map.pwp': 'walrus' });
  const tab = await open('wiki/A');
  await tab.type('/road');
  await tab.shows('[role=option]', 'Search all text for “road”');
  await tab.press('ArrowUp', 'ArrowUp');
  await Promise.all([tab.page.waitForEvent('load'), tab.press('Enter')]);
  await tab.shows('article', 'walrus');
  await tab.type('/walrus\n');
  await tab.shows('.results mark', 'walrus');
  await tab.page.getByRole('combobox').fill('a');
  await tab.page.getByRole('option', { name: 'A', exact: true }).click();
  await tab.page.waitForURL('**/wiki/A');
});

test('times are local, menus close, and print shows the page alone', async () => {
  const { open, repo } = await visit({}, {}, { timezoneId: 'Asia/Tokyo' });
  repo.commit({ 'A.pwp': 'a' }, 'Dated', '--date=2020-03-04T20:30:00Z');
  const tab = await open('wiki/A');
  expect(await tab.page.locator('time').textContent()).toMatch(/^5 Mar 2020.* 05:30$/);
  for (const leave of [() => tab.press('Escape'), () => tab.page.locator('h1').click()]) {
    await tab.page.locator('.menu summary').click();
    await tab.link('Rename').waitFor();
    await leave();
    await tab.link('Rename').waitFor({ state: 'hidden' });
  }
  await tab.page.emulateMedia({ media: 'print' });
  expect(await tab.page.locator('body').innerText()).toMatch(/^A\s+Changed by .*\s+a$/);
});

test('a page view loads under 25 KB of compressed style and script, and no editor', async () => {
  const { open, context } = await visit({ 'A.pwp': 'a' });
  const sizes: Record<string, Promise<number>> = {};
  context.on('response', (response) => {
    const name = /[\w.]+\.(?:css|js)\b/.exec(response.url())?.[0];
    if (name) sizes[name] = response.body().then((body) => gzipSync(body).length);
  });
  await open('wiki/A');
  expect(Object.keys(sizes).sort()).toEqual(['wiki.css', 'wiki.js']);
  expect((await Promise.all(Object.values(sizes))).reduce((a, b) => a + b)).toBeLessThan(25_000);
});

test('without JavaScript, a page is created, previewed, edited, compared and restored', async () => {
  const { open, repo } = await visit({ 'StartPage.pwp': '' }, {}, { javaScriptEnabled: false });
  const tab = await open('new');
  await tab.titleField.fill('A');
  await tab.editor.fill('same\n+first+ words\ngone\nend');
  await tab.page.getByText('Markup reference').click();
  expect(await tab.page.locator('.reference dl:visible').innerText()).toContain('+bold+');
  expect(await tab.page.getByRole('toolbar').count()).toBe(0);
  await tab.submit('Preview');
  await tab.shows('.preview strong', 'first');
  await tab.submit('Save');
  await tab.follow('Edit');
  await tab.editor.fill('same\nsecond words\nend\nadded');
  await tab.submit('Save');

  await tab.follow('History');
  await tab.submit('Compare the chosen revisions');
  await tab.follow('Side by side');
  const rows = await tab.page.locator('.diff tr').all();
  expect(await Promise.all(rows.map((row) => row.locator('td').allTextContents()))).toEqual([
    ['1', 'same', '1', 'same'],
    ['2', '+first+ words', '2', 'second words'],
    ['3', 'gone', '', ''],
    ['4', 'end', '3', 'end'],
    ['', '', '4', 'added'],
  ]);
  await tab.follow(repo.log('%H')[1].slice(0, 7));
  await tab.submit('Restore this revision');
  await tab.choose('Erase');
  await tab.submit('Erase');
  await tab.submit('Restore A');
  await tab.shows('article', 'first words');
});

test('code is copied, a picture opens large, and a link shows its page', async () => {
  const files = {
    'A.md': '[[B]]\n\n```sh\nmake all\n```\n\n![Plan](plan.svg)',
    'B.md': 'Its first words',
    'plan.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="400"/>',
  };
  const { open } = await visit(files, {}, { permissions: ['clipboard-read', 'clipboard-write'] });
  const tab = await open('wiki/A');
  await tab.page.locator('article a').hover();
  await tab.shows('[role=tooltip]', 'Its first words');
  await tab.press('Escape');
  await tab.button('Copy').click();
  await tab.button('Copied').waitFor();
  expect(await tab.page.evaluate(() => navigator.clipboard.readText())).toBe('make all');
  await tab.page.getByAltText('Plan').click();
  await tab.page.getByRole('dialog').getByAltText('Plan').waitFor();
});

test('far down a page, the contents mark the place, and Edit is still in reach', async () => {
  const section = (name: string) => `## ${name}\n\n${'Words.\n\n'.repeat(40)}`;
  const { open } = await visit({ 'A.md': ['One', 'Two', 'Three', 'Four'].map(section).join('') });
  const tab = await open('wiki/A#three');
  await tab.shows('.toc [aria-current]', 'Three');
  const edit = await tab.page
    .locator('.masthead')
    .getByRole('link', { name: 'Edit' })
    .boundingBox();
  expect(edit?.y).toBeGreaterThan(0);
});

test("the chosen colours win over the system's, at once and on the next screen", async () => {
  const tab = await (await visit({ 'A.pwp': 'a' })).open('wiki/A');
  const paper = () => tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await Promise.all([tab.page.waitForResponse(/\/theme\?/), tab.button('Dark').click()]);
  const dark = await paper();
  await tab.page.goto('recent');
  expect([dark === light, await paper()]).toEqual([false, dark]);
  await tab.page.emulateMedia({ colorScheme: 'dark' });
  await tab.button('Light').click();
  expect(await paper()).toBe(light);
});

test("a site's copy of the first release's layout keeps its sidebar, search and styles", async () => {
  const templates = fileURLToPath(new URL('first-layout', import.meta.url));
  const { open } = await visit({ 'A.pwp': 'Text', '_Sidebar.pwp': 'Beside it' }, { templates });
  const tab = await open('wiki/A');
  const [text, sidebar] = await Promise.all(
    ['article', '.sidebar'].map((part) => tab.page.locator(part).boundingBox()),
  );
  expect(sidebar!.x + sidebar!.width).toBeLessThanOrEqual(text!.x);
  await tab.type('/a');
  await tab.shows('[role=option]', 'Search all text');
});
