import { expect } from 'vitest';
import { test, visit } from './browser.js';

const notes = {
  md: `---
title: "Meeting: Q3"
---

## Agenda

We **must ship** on Friday.

- Budget
  - Travel
- Hiring

| Who | What |
| --- | --- |
| Ann | Plan a\\|b |
| Bob | Test |

- [x] Book a room
- [ ] Send notes

![map.svg](../files/map.svg)`,
  pwp: `{{title: Meeting: Q3}}

== Agenda

We ++must ship++ on Friday.

* Budget
** Travel
* Hiring

||- Who -||- What -||
|| Ann || Plan a|b ||
|| Bob || Test ||

* {{done}} Book a room
* {{todo}} Send notes

[{file|map.svg}]`,
};

test.each(Object.entries(notes))(
  'a meeting note in %s needs no sign of markup',
  async (format, file) => {
    const { open, repo } = await visit({ [`A.${format}`]: '' });
    const tab = await open('new');
    const add = async (block: string) => {
      await tab.type(`/${block}`);
      await tab.completions.first().waitFor();
      await tab.press('Enter');
    };
    await tab.type('Meeting: Q3\n');
    await tab.shows('.derived', 'Its name will be Meeting Q3');
    await add('head');
    await tab.type('Agenda\nWe ');
    await tab.press('Mod+b');
    await tab.type('must ship ');
    await tab.press('Mod+b');
    await tab.type('on Friday.\n');
    await add('bull');
    await tab.type('Budget\n');
    await tab.press('Tab');
    await tab.type('Travel\n');
    await tab.press('Shift+Tab');
    await tab.type('Hiring\n\n');
    await add('table');
    for (const cell of ['Who', 'What', 'Ann', 'Plan a|b', 'Bob']) {
      await tab.type(cell);
      await tab.press('Tab');
    }
    await tab.type('Test\n\n');
    await tab.button('Task list').click();
    await tab.type('Book a room\nSend notes\n\n');
    await tab.editor.getByRole('checkbox').first().click();
    await tab.transfer('paste', { files: ['map.svg'] });
    await tab.page.locator('.v-drawing img').waitFor();
    await tab.page.getByLabel('Folder').fill('Team');
    await tab.submit('Save');
    expect(repo.read(`Team/Meeting Q3.${format}`).toString()).toBe(file);
    await tab.shows('h1', 'Meeting: Q3');
  },
);

const drawn = {
  md: 'Top\n\n## Head\n\nA **b** [c](A.md) `d` $x^2$\n\n1. one\n1. two\n\n> [!tip]\n> Said\n\n```mermaid\ngraph LR\nA-->B\n```\n',
  pwp: 'Top\n\n== Head ==\n\nA +b+ [[A|c]] {{code}}d{{/code}} {{math}}x^2{{/math}}\n\n# one\n# two\n\n{{callout:tip}}\nSaid\n{{/callout}}\n\n{{diagram}}\ngraph LR\nA-->B\n{{/diagram}}\n',
};

test.each(Object.entries(drawn))(
  '%s is drawn, except at the cursor, and one word is one change',
  async (format, text) => {
    const { open, repo } = await visit({ [`A.${format}`]: text });
    const tab = await open('edit/A');
    await tab.holds(/^Top\n\nHead\n\nA b c d x2.*\n\n1\.one\n2\.two\n\nTip\nSaid\n/);
    await tab.page.locator('.v-drawing .diagram img:visible').waitFor();
    await tab.editor.locator('strong').click();
    await tab.holds(/A [*+]+b[*+]+ c d/);
    await tab.editor.getByText('two').click();
    await tab.press('Home', 'x');
    expect(await tab.page.locator('.toolbar [aria-pressed=true]').getAttribute('aria-label')).toBe(
      'Numbered list',
    );
    await tab.editor.locator('.diagram').click();
    await tab.holds(/A-->B/);
    await tab.submit('Save');
    expect(repo.read(`A.${format}`).toString()).toBe(text.replace('two', 'xtwo'));
  },
);

test('the source is one click away, and stays the choice', async () => {
  const { open } = await visit({ 'A.md': 'x **b**' });
  const tab = await open('edit/A');
  await tab.holds('x b');
  await tab.button('Source').click();
  await tab.page.reload();
  await tab.holds('x **b**');
  await tab.shows('.live strong', 'b');
});

test.each([
  [
    'md',
    'x\n\n| a  | b |\n|----|--:|\n| c  | d |\n| e |\n',
    'x\n\n| a  | N |\n|----| --- |\n| é1  | 2 |\n| f |  |\n',
  ],
  [
    'pwp',
    'x\n\n||- a  -||-~~ b -||\n|| c  ||~~ d ||\n|| e ||\n',
    'x\n\n||- a  -||- N -||\n|| é1  || 2 ||\n|| f ||  ||\n',
  ],
])('a table in %s is a grid whose bars no key can damage', async (format, text, wanted) => {
  const { open, repo } = await visit({ [`A.${format}`]: text });
  const tab = await open('edit/A');
  const cell = (words: string) => tab.page.locator('.v-cell', { hasText: words });
  await cell('d').click();
  await tab.button('Remove column').click();
  await tab.button('Column right').click();
  await tab.type('2');
  await tab.press('ArrowLeft', 'ArrowLeft', 'Delete', 'Backspace', 'Backspace', 'Backspace');
  const session = await tab.page.context().newCDPSession(tab.page);
  await session.send('Input.imeSetComposition', { text: 'e', selectionStart: 1, selectionEnd: 1 });
  await session.send('Input.insertText', { text: 'é' });
  await tab.type('1');
  await tab.press('ArrowUp', 'Tab', 'N');
  await cell('e').last().click();
  await tab.button('Row above').click();
  await tab.press('f', 'ArrowDown');
  await tab.button('Remove row').click();
  await tab.press('Escape', 'Tab');
  expect(await tab.editor.evaluate((editor) => editor.matches(':focus'))).toBe(false);
  await tab.submit('Save');
  expect(repo.read(`A.${format}`).toString()).toBe(wanted);
});

test('cells that are pasted into a table fill it, and it grows', async () => {
  const { open, repo } = await visit({ 'A.md': '| a | b |\n| - | - |\n| c | d |\n' });
  const tab = await open('edit/A');
  await tab.page.locator('.v-cell', { hasText: 'd' }).click();
  await tab.transfer('paste', { text: '1\t2\\|\n3\t4|5\n' });
  await tab.submit('Save');
  expect(repo.read('A.md').toString()).toBe(
    '| a | b |  |\n| - | - | --- |\n| c | 1 | 2\\| |\n|  | 3 | 4\\|5 |\n',
  );
});

test('Markdown typed into a new PWP page brings an offer, and the answer is remembered', async () => {
  const { open, repo } = await visit({ 'A.pwp': '' });
  const tab = await open('new');
  await tab.type('B\nSome **bold** words');
  await tab.button('Switch to Markdown').click();
  await tab.type('\n| a | b |\n|---|---|\n| 1 | 2 |');
  await tab.submit('Save');
  expect(repo.read('B.md').toString()).toBe(
    'Some **bold** words\n\n| a | b |\n|---|---|\n| 1 | 2 |',
  );
  await tab.page.goto('new');
  expect(await tab.page.getByRole('combobox', { name: 'Markup' }).inputValue()).toBe('md');
  await tab.type('b');
  await tab.shows('.derived a', 'B');
});

test('a document, its pictures and spreadsheet cells are pasted, and with Shift as plain text', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { open, repo, refusals } = await visit({ 'A.md': 'Top' }, {}, { permissions });
  refusals.push(409);
  const tab = await open('edit/A');
  const copy = (types: Record<string, string>) =>
    tab.page.evaluate((given) => {
      const blobs = Object.entries(given).map(([type, text]) => [type, new Blob([text], { type })]);
      return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    }, types);
  const dot = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';
  await copy({
    'text/html': `<h2>Plan</h2><p>*a* <img alt="Dot" src="${dot}"></p>`,
    'text/plain': 'Plan *a*',
  });
  await tab.press('End', 'Mod+v');
  await tab.page.locator('.v-drawing img').waitFor();
  await tab.press('Enter', 'Mod+Shift+v', 'Enter');
  await copy({ 'text/plain': 'a\tb\r\n"1\n2"\t<3\r\n' });
  await tab.press('Mod+v');
  await tab.submit('Save');
  expect(
    repo
      .read('A.md')
      .toString()
      .replace(/\d{8}-\d{6}/, 'N'),
  ).toBe(
    'Top\n\n## Plan\n\n\\*a\\* ![Dot](files/image-N.gif)\n\nPlan *a*\n\n| a | b |\n| --- | --- |\n| 1<br>2 | <3 |',
  );
});

test('a task is ticked on the page, and a section is edited from its heading', async () => {
  const { open, repo, web } = await visit({ 'A.md': '## One\n\n- [ ] Call\n\n## Two\n\nOld\n' });
  const tab = await open('wiki/A');
  await web.save('A', '## One\n\n- [ ] First\n- [ ] Call\n\n## Two\n\nOld\n');
  await tab.page.getByRole('checkbox', { name: 'Call' }).check();
  await expect.poll(() => repo.log()[0]).toBe('Tick a task in A');
  await tab.follow('Edit this section');
  await tab.press('Mod+End', '!');
  await tab.page.goto('edit/A');
  await tab.button('Recover it').click();
  await tab.submit('Save');
  expect(repo.read('A.md').toString()).toBe(
    '## One\n\n- [ ] First\n- [x] Call\n\n## Two\n\nOld!\n',
  );
});

test('on a phone, Save stays in view', async () => {
  const phone = { viewport: { width: 390, height: 380 }, isMobile: true, hasTouch: true };
  const tab = await (await visit({ 'A.md': 'line\n\n'.repeat(80) }, {}, phone)).open('edit/A');
  for (const key of ['Mod+Home', 'Mod+End']) {
    await tab.press(key);
    const box = (await tab.button('Save').boundingBox())!;
    expect([box.y >= 0, box.y + box.height <= 380]).toEqual([true, true]);
  }
});
