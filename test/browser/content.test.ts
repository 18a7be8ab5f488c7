import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { exportTo } from '../../src/publish/export-to.js';
import { tempDir } from '../support/folders.js';
import { test, visit, visitSource } from './browser.js';

const fence = (text: string) => `\`\`\`mermaid\n${text}\n\`\`\`\n`;
const diagram = fence('graph LR\n  A[Seed<br>packet] --> B');
const tabs = '=== "Linux"\n    apt\n=== "Mac"\n    ## Brew\n    brew\n';
const files = {
  'g/A.md': `$\\sqrt{x}$ #spring\n\n${diagram}\n${fence('graph LR\n  A --> --> [')}\n${tabs}\n[[#Brew]]`,
  'Plain.md': 'Nothing but words',
};

async function expectDrawn(page) {
  const shown = page.locator('.diagram img:visible');
  await expect
    .poll(() => shown.evaluateAll((all) => all.map((each) => each.naturalWidth > 50)))
    .toEqual([true]);
  return decodeURIComponent(await shown.getAttribute('src'));
}

test('a diagram is drawn in light and dark, and a broken one shows its source and why', async () => {
  const { open, context } = await visit(files);
  const loaded: string[] = [];
  context.on('request', (request) => loaded.push(request.url()));
  const { page } = await open('wiki/Plain');
  expect(loaded.join()).not.toMatch(/diagram|maths/);

  await page.goto('wiki/g/A');
  const light = await expectDrawn(page);
  expect(light).toContain('packet');
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await expectDrawn(page)).not.toBe(light);
  await page.emulateMedia({ media: 'print' });
  expect(await expectDrawn(page)).toBe(light);
  await expect
    .poll(() => page.locator('.diagram.broken').allInnerTexts())
    .toEqual([expect.stringMatching(/A --> --> \[.*Parse error/s)]);
  expect(await page.frames()[1].evaluate(() => origin)).toBe('null');
});

test('tabs work by mouse, key and link, and paper shows them all', async () => {
  const { open } = await visit({ 'A.md': `[[#Brew]]\n\n${tabs}` });
  const tab = await open('wiki/A');
  const { page } = tab;
  const shown = () => page.locator('.tab:visible > p:last-child').allInnerTexts();
  expect(await shown()).toEqual(['apt']);
  await page.getByRole('tab', { name: 'Mac' }).click();
  expect(await shown()).toEqual(['brew']);
  await tab.press('ArrowRight');
  expect(await shown()).toEqual(['apt']);
  await tab.link('Brew').click();
  await expect.poll(shown).toEqual(['brew']);
  await page.emulateMedia({ media: 'print' });
  expect(await shown()).toEqual(['apt', 'brew']);
});

test('without scripts, every tab shows, and a diagram is its source', async () => {
  const { open } = await visit(files, {}, { javaScriptEnabled: false });
  const { page } = await open('wiki/g/A');
  expect(await page.locator('.prose').innerText()).toMatch(/graph LR.*Linux\s+apt\s+Mac.*brew/s);
});

test('the preview shows the title and draws, and typing elsewhere leaves a tab open', async () => {
  const { open } = await visitSource({
    'A.md': `---\ntitle: Roses\n---\n${diagram}\n${tabs}\nEnd`,
  });
  const tab = await open('edit/A');
  await expectDrawn(tab.page);
  await tab.page.getByRole('tab', { name: 'Mac' }).click();
  await tab.editor.focus();
  await tab.press('Mod+End');
  await tab.type('less');
  await expect.poll(() => tab.page.locator('.live').innerText()).toMatch(/^Roses.*brew\s+Endless/s);
});

test.each([
  [
    'md',
    'a $x^2$ #spring %%note%% ![[B]] ==hot==\n\n!!! tip',
    ['$x^2$', '#spring', '%%note%%', '![[B]]', '==hot==', '!!! tip'],
  ],
  [
    'pwp',
    'a {{math}}+x+{{/math}} {{include:B}}\n{{callout:tip}}',
    ['{{math}}+x+{{/math}}', '{{include:B}}', '{{callout:tip}}'],
  ],
])('the editor colours the newer forms of %s', async (format, text, coloured) => {
  const { open } = await visitSource({ [`A.${format}`]: text });
  const tab = await open('edit/A');
  await expect.poll(() => tab.page.locator('.cm-line > span').allInnerTexts()).toEqual(coloured);
});

test('an export that is opened from a disk has its diagrams, tabs, maths font and tags', async () => {
  const { context, wiki } = await visit(files);
  const site = tempDir();
  await exportTo(site, wiki.settings);
  const page = await (await context.browser()!.newContext({ offline: true })).newPage();
  await page.goto(pathToFileURL(join(site, 'g/A.html')).href);
  expect(await expectDrawn(page)).toContain('packet');
  expect(await page.getByRole('tab').allInnerTexts()).toEqual(['Linux', 'Mac']);
  expect(
    await page.evaluate(async () => (await document.fonts.load('1em "Wiki Maths"')).length),
  ).toBe(1);
  await page.getByRole('link', { name: '#spring' }).click();
  await expect.poll(() => page.locator(':target + ul').innerText()).toBe('g/A');
  await page.context().close();
});

test('an export has its tree, and a search that loads its words only when used', async () => {
  const { context, wiki } = await visit({
    'A.md': 'Start',
    'Zoo/Seals.md': '---\ntitle: Seals & <b>\n---\nFeeding the walrus. <!-- hushed -->',
    'Zoo/Staff.pwp': 'The walrus is fed at noon. !--hushed--!',
  });
  const site = tempDir();
  await exportTo(site, wiki.settings);
  const page = await (await context.browser()!.newContext({ offline: true })).newPage();
  const loaded: string[] = [];
  page.on('request', (request) => loaded.push(request.url()));
  await page.goto(pathToFileURL(join(site, 'A.html')).href);
  await page.locator('.tree').getByRole('link', { name: 'Zoo', exact: true }).click();
  await page.locator('.tree').getByRole('link', { name: 'Staff' }).click();
  await page.getByRole('link', { name: 'Search' }).click();
  expect(loaded.join()).not.toMatch(/search-\d/);
  const results = { hushed: [], walrsu: ['Seals & <b>', 'Zoo/Staff'], feeding: ['Seals & <b>'] };
  for (const [q, titles] of Object.entries(results)) {
    await page.getByRole('searchbox').fill(q);
    await page.getByRole('status').getByText(`${titles.length} result`).waitFor();
    expect((await page.locator('.results a').allTextContents()).sort(), q).toEqual(titles);
  }
  await page.locator('.results a').click();
  expect(await page.locator('article').innerText()).toBe('Feeding the walrus.');
  await page.context().close();
});

test('formulas and diagrams that are copied from a page paste as their sources', async () => {
  const text = 'So $x^2+\\frac{a}{b}$ holds.\n\n```mermaid\ngraph LR\n  A --> B\n```\n\nEnd';
  const { open, repo } = await visit({ 'A.md': text, 'B.md': '' });
  const tab = await open('wiki/A');
  await tab.page.locator('.diagram[aria-busy=false]').waitFor();
  await tab.page.locator('article').selectText();
  await tab.press('Mod+c');
  await tab.page.goto('edit/B');
  await tab.editor.focus();
  await tab.press('Mod+v');
  await tab.shows('.cm-content', 'End');
  await tab.submit('Save');
  expect(repo.read('B.md').toString().trim()).toBe(text);
});
