import { join } from 'node:path';
import { expect } from 'vitest';
import { test, visitSource as visit } from './browser.js';

test('a new page is written with a live preview in either markup, and saved by Ctrl-S', async () => {
  const { open, repo } = await visit({ 'StartPage.pwp': 'Hello' });
  const tab = await open('');
  await tab.follow('New page');
  await tab.page.getByLabel('Folder').fill('Team');
  await tab.titleField.fill('Plan');
  await tab.type('\n+one+ **two**');
  const bold = (selector: string) => () =>
    tab.page
      .locator(selector)
      .evaluateAll((all) =>
        all
          .filter((each) => getComputedStyle(each).fontWeight === '700')
          .map((each) => each.textContent),
      );
  await expect.poll(bold('.live p *')).toEqual(['one']);
  await expect.poll(bold('.cm-line span')).toEqual(['+one+']);
  await tab.page.getByRole('combobox', { name: 'Markup' }).selectOption('md');
  await expect.poll(bold('.live p *')).toEqual(['two']);
  await expect.poll(bold('.cm-line span')).toEqual(['**', 'two', '**']);
  await tab.page.getByText('Markup reference').click();
  expect(await tab.page.locator('.reference dl:visible').innerText()).toContain('**bold**');

  await tab.page.getByLabel('Summary').fill('Begin');
  await tab.press('Mod+s');
  await tab.shows('article', '+one+ two');
  expect([repo.read('Team/Plan.md').toString(), repo.log()[0]]).toEqual(['+one+ **two**', 'Begin']);
  expect(await tab.drafts()).toBe(0);
});

test('saving unchanged text makes no commit, and an edit changes no other byte', async () => {
  const files = {
    'A.pwp': Buffer.from('\ufeff\r\n\ttab \u00a0\u2028\u200b\f</textarea>&amp;  \r\n\nlast\rend'),
    'B.md': Buffer.from('\n\ncaf\xe9 \0 \n\n', 'latin1'),
  };
  const { open, repo } = await visit(files);
  const { head } = repo;
  for (const name of ['A', 'B']) await (await open(`edit/${name}`)).submit('Save');
  expect([repo.head, repo.status]).toEqual([head, '']);

  const tab = await open('edit/A');
  await tab.press('Mod+End', '!');
  await tab.submit('Save');
  expect(repo.read('A.pwp')).toEqual(Buffer.concat([files['A.pwp'], Buffer.from('!')]));
});

test.each([
  ['pwp', '== a ++b++ //c//\n* d\n* e\n\n,!-\nf\n-!'],
  ['md', '## a **b** _c_\n- d\n- e\n\n```\nf\n```'],
])('the toolbar and the keys write %s', async (format, written) => {
  const tab = await (await visit({ [`A.${format}`]: 'x' })).open('edit/A');
  await tab.write('a b c');
  await tab.press('Mod+i', 'Home', 'ArrowRight', 'ArrowRight', 'Mod+b', 'Mod+b', 'Mod+b');
  await tab.button('Heading').click();
  await tab.button('Heading').click();
  await tab.type('\nd');
  await tab.button('Numbered list').click();
  await tab.button('Bulleted list').click();
  await tab.type('\ne\n\n');
  await tab.press('Mod+e');
  await tab.type('f');
  await tab.holds(written);
  await tab.shows('.live pre', 'f');

  await tab.write('one two');
  await tab.button('Table').click();
  await tab.type('Stage');
  await tab.shows('.live th', 'Stage');
  await tab.write('words');
  await tab.press('Mod+a');
  await tab.transfer('paste', { text: 'https://example.com/a_(b)' });
  await tab.shows('.live a[href="https://example.com/a_(b)"]', 'words');
});

test('names, uploads and variables are completed, and snippets go in at the cursor', async () => {
  const { open } = await visit(
    { 'A.pwp': '.', 'Team/Road map.pwp': '', 'files/budget.txt': '' },
    { variables: { Office: 'Room 12' }, snippets: { Ok: 'Agreed' } },
  );
  const tab = await open('edit/A');
  const option = (name: string) => tab.completions.filter({ hasText: name });
  await tab.type('[[road');
  await expect.poll(() => tab.completions.allTextContents()).toEqual(['Team/Road map']);
  await option('Team/Road map').click();
  await tab.type(' {{Of');
  await option('Room 12').waitFor();
  await tab.press('Enter', 'Space', '/', 'Space', 'Mod+k');
  await tab.type('budg');
  await option('files/budget.txt').click();
  await tab.button('Ok').click();
  await tab.holds('[[Team/Road_map|Road map]] {{Office}} / [{file|budget.txt}]Agreed.');
  await tab.shows('.live a[href="/docs/wiki/Team/Road%20map"]', 'Road map');
});

test('a pasted, dropped or picked file is uploaded and linked, and replaces none', async () => {
  const { open, repo, refusals } = await visit({ 'Team/A.md': 'x', 'files/map.svg': 'old' });
  refusals.push(400, 409);
  const tab = await open('edit/Team/A');
  await tab.press('End');
  await tab.transfer('paste', { files: ['image.svg'] });
  await tab.holds(/^x!\[.*\]\(\.\.\/files\/image-\d{8}-\d{6}\.svg\)$/);
  const picture = tab.page.locator('.live img');
  await expect.poll(() => picture.evaluate((img: HTMLImageElement) => img.naturalWidth)).toBe(7);

  await tab.write('x');
  await tab.transfer('drop', { files: ['map.svg', 'what?.txt'] });
  await tab.holds('![map-2.svg](../files/map-2.svg)x');
  await tab.shows('[role=alert]', '“what?.txt” was not uploaded');
  expect(repo.read('files/map.svg').toString()).toBe('old');

  await tab.write('x');
  const [dialog] = await Promise.all([
    tab.page.waitForEvent('filechooser'),
    tab.button('Upload a picture or file').click(),
  ]);
  await dialog.setFiles({ name: 'a b.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
  await tab.holds('x[a b.txt](../files/a%20b.txt)');
  expect(repo.read('files/a b.txt').toString()).toBe('abc');
});

test('an upload keeps its place while typing goes on, and a save waits for it', async () => {
  const { open, repo, hold } = await visit({ 'A.pwp': 'ab' });
  const arrive = await hold('**/api/files/**');
  const tab = await open('edit/A');
  await tab.press('ArrowRight');
  await tab.transfer('paste', { files: ['slow.svg'] });
  await tab.press('Home', '1', 'Mod+s');
  await tab.holds('1aUploading slow.svg…b');
  arrive();
  await tab.page.waitForURL('**/wiki/A');
  expect(repo.read('A.pwp').toString()).toBe('1a[{file|slow.svg}]b');
});

test('a conflict between two tabs is settled clash by clash', async () => {
  const text = (...lines: string[]) => lines.join('\n\n');
  const { open, repo, refusals } = await visit({ 'A.md': text('1', '2', '3', '4', 'end') });
  refusals.push(409);
  const [mine, theirs] = [await open('edit/A'), await open('edit/A')];
  await theirs.write(text('t1', 't2', 't3', '4', 'their end'));
  await theirs.submit('Save');
  await mine.write(text('m1\n=======', 'm2', 'm3', '4', 'end'));
  await mine.page.getByLabel('Summary').fill('Mine');
  await mine.button('Save').click();
  await mine.shows('.clash', 'Clash 3 of 3');
  await mine.type(' still typing');
  expect(await mine.page.locator('.clash').count()).toBe(3);
  const first = mine.page.locator('.clash').first();
  expect(await first.locator('pre').allTextContents()).toEqual(['m1\n=======', 't1']);
  expect(await first.locator('h3').allTextContents()).toEqual(['Yours', 'Saved by Anonymous']);
  expect(await first.locator('.saved mark').allTextContents()).toEqual(['t1']);
  await mine.shows('.live', 'their end');
  expect(await mine.page.locator('.live').innerText()).not.toMatch(/<<<|t2/);
  await mine.page.reload();
  await mine.button('Recover it').click();
  expect(await first.locator('pre').allTextContents()).toEqual(['m1\n=======', 't1']);

  await mine.button('Save').click();
  await mine.shows('[role=alert]', 'Both versions are still in the text');
  for (const name of ['Keep yours', 'Keep saved', 'Keep both']) {
    await first.getByRole('button', { name }).click();
  }
  expect(await mine.page.getByRole('alert').count()).toBe(0);
  await mine.submit('Save');
  expect(repo.read('A.md').toString()).toBe(text('m1\n=======', 't2', 'm3\nt3', '4', 'their end'));
  expect([repo.log()[0], await mine.drafts()]).toEqual(['Mine', 0]);
});

test('a page cannot get in the way of its own editor', async () => {
  const text = '<img id="action" src="files/a.svg"><img id="requestSubmit" src="files/a.svg">';
  const { open, repo } = await visit({ 'A.md': text, 'files/a.svg': '<svg/>' });
  const tab = await open('edit/A');
  await tab.page.locator('.live img').first().waitFor({ state: 'attached' });
  await tab.press('x', 'Mod+s');
  await tab.page.waitForURL('**/wiki/A');
  expect(repo.read('A.md').toString()).toBe(`x${text}`);
});

test('a refused name is explained in place, and an edit follows a rename', async () => {
  const { open, web, repo, refusals } = await visit({ 'A.pwp': 'a' });
  refusals.push(400, 409);
  const tab = await open('new');
  await tab.page.getByLabel('Folder').fill('Why?');
  await tab.titleField.fill('So');
  await tab.shows('.derived', 'Windows forbids');
  await tab.write('kept');
  await tab.button('Save').click();
  await tab.shows('[role=alert]', 'Your text is still here');
  await tab.holds('kept');

  await tab.page.goto('edit/A');
  await tab.write('b');
  await web.api('POST', 'rename/A', { to: 'B' });
  await tab.button('Save').click();
  await tab.shows('[role=alert]', 'was renamed to "B"');
  await tab.submit('Save');
  expect(repo.read('B.pwp').toString()).toBe('b');
});

test("a site's own editor templates, as first released, go on working", async () => {
  const templates = join(import.meta.dirname, 'first-editor');
  const { open, repo } = await visit({ 'A.md': '## One\n\na\n\n## Two\n\nb\n' }, { templates });
  const tab = await open('new?folder=Team');
  await tab.press('End');
  await tab.type('B\n**b**');
  await tab.shows('.live strong', 'b');
  await tab.submit('Save');
  await tab.page.goto('edit/A?section=one');
  await tab.press('Mod+End', '!');
  await tab.submit('Save');
  expect([`${repo.read('Team/B.md')}`, `${repo.read('A.md')}`]).toEqual([
    '**b**',
    '## One\n\na!\n\n## Two\n\nb\n',
  ]);
});
