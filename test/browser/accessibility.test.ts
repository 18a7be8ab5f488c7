import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { test, visit, visitSource } from './browser.js';
import { faultsOf, phone } from './faults.js';

const files = {
  'Team/A.pwp':
    '= One\n+Bold+ [[Rules]] [[Missing]] {{None}} !--hidden--!\n! Note\n== Two\n== Three',
  'Rules.pwp': readFileSync(new URL('../../templates/starter/TextRules.pwp', import.meta.url)),
  'Code.md': `- [x] Done\n\n\`\`\`js\nconst a = f('b', 1); // ${'wide '.repeat(60)}\n\`\`\``,
  'Rich.md': [
    '---\ntitle: Rich\ntags: [a/b]\nby: Ada\n---',
    `==Hot== #c $x^2$ $\\nope$ $$${'x+'.repeat(90)}x$$ ![[Code]] ![[None]] [[_TOC_]]`,
    ...['note', 'tip', 'important', 'warning', 'caution', 'quote'].map(
      (type) => `> [!${type}]+\n> [[Code]]`,
    ),
    '=== "A"\n    a\n=== "B"\n    b',
    '```js title="a.js"\nlet a;\n```',
  ].join('\n\n'),
  'Gone.pwp': 'gone',
  '_Sidebar.pwp': '* [[Rules]]',
  '_Footer.pwp': 'See the [[Rules]] too.',
  'files/notes.txt': 'notes',
};

test.each([
  ['pages', ['wiki/Team/A', 'wiki/Code', 'wiki/Gone', 'wiki/files/notes.txt', 'nowhere']],
  ['tags and other content', ['wiki/Rich', 'tags', 'tags/a']],
  [
    'history',
    [
      'history/Team/A',
      'diff/Team/A',
      'diff/Team/A?split=1',
      'diff/Team/A?rendered=1',
      'blame/Team/A',
      'trash',
    ],
  ],
  ['lists', ['pages', 'recent', 'search?q=bold', 'files', 'status']],
  ['forms', ['new', 'rename/Code', 'erase/Code', 'markup/Code', 'login', 'reports']],
])('axe finds nothing serious on the screens for %s', async (_group, routes) => {
  const { open, repo, refusals } = await visit(files);
  refusals.push(404);
  repo.commit({ 'Gone.pwp': null, 'Team/A.pwp': files['Team/A.pwp'].replace('Note', 'Remark') });
  const tab = await open(routes[0]);
  for (const route of routes) {
    if (route !== routes[0]) await tab.page.goto(route);
    expect.soft(await faultsOf(tab), route).toEqual([]);
  }
});

test('axe finds nothing serious in the editor, its lists, a conflict or a draft', async () => {
  const { open, web, refusals } = await visit(files);
  refusals.push(409);
  const tab = await open('edit/Team/A');
  await tab.page.getByText('Markup reference').click();
  await tab.button('Task list').click();
  await tab.button('Table').click();
  await tab.button('Row below').waitFor();
  expect.soft(await faultsOf(tab)).toEqual([]);
  await tab.button('Source').click();
  await tab.press('Mod+End');
  await tab.type('[[rul');
  await tab.completions.waitFor();
  await tab.shows('.live', '[[rul');
  expect.soft(await faultsOf(tab)).toEqual([]);

  await web.save('Team/A', 'Theirs');
  await tab.press('Mod+s');
  await tab.shows('.clash', 'Theirs');
  expect.soft(await faultsOf(tab)).toEqual([]);

  await tab.page.reload();
  await tab.page.getByRole('combobox', { name: 'Search' }).fill('rul');
  await tab.shows('[role=option]', 'Rules');
  expect(await faultsOf(tab)).toEqual([]);
});

test.each(['wiki/Team/A', 'edit/Code'])('the keyboard reaches everything on %s', async (route) => {
  const tab = await (await visitSource(files)).open(route);
  await tab.page.locator('.prose :is(h1, pre)').first().waitFor();
  const controls = 'a:not(.twist), button, input, select, summary, [contenteditable=true]';
  await tab.page.evaluate(() => {
    for (const each of document.querySelectorAll('details:not(.menu)')) {
      each.toggleAttribute('open');
    }
    addEventListener('keyup', (event) => {
      const [target] = event.composedPath();
      if (target instanceof HTMLElement) target.dataset.reached = '';
    });
  });
  const unreached = tab.page.locator(`:is(${controls}):visible:not(:disabled, [data-reached])`);
  // The tree is one stop, and the arrows go on from there.
  await tab.page.locator('.tree [tabindex="0"]').last().focus();
  const rows = await tab.page.locator('.tree li').count();
  await tab.press('Home', ...Array<string>(rows).fill('ArrowDown'));
  await tab.page.locator('.skip').focus();
  const toolbarInUse = tab.page.locator('[role=toolbar]:focus-within button:not([data-reached])');
  for (let presses = 2 * (await unreached.count()); presses > 0; presses--) {
    // In a list or code, Tab alone would indent.
    if ((await tab.page.locator('.cm-focused').count()) > 0) await tab.press('Escape');
    await tab.press((await toolbarInUse.count()) > 0 ? 'ArrowRight' : 'Tab');
    if ((await unreached.count()) === 0) break;
  }
  expect(await unreached.evaluateAll((all) => all.map((each) => each.outerHTML))).toEqual([]);
});

test('on a phone, the preview takes turns with the text', async () => {
  const tab = await (await visitSource(files, {}, { viewport: phone })).open('edit/Gone');
  await tab.write('+Changed+');
  expect(await tab.page.locator('.live').isVisible()).toBe(false);
  await tab.button('Preview').click();
  await tab.shows('.live strong', 'Changed');
  expect(await tab.editor.isVisible()).toBe(false);
});
