import { expect, test } from 'vitest';
import type { Client } from '../support/Client.js';
import { elements, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const files = {
  'Ops/Release.md':
    'We deploy on Fridays.\n\n## Rolling back\n\nUndo it & select $amp$ the <b>Selection</b>.\n',
  'Ops.md': 'On call',
  'Opsec.md': 'We deploy keys. Mind the installation.',
  'Import.md': 'Read a CSV into a table.',
  'Long.md': `how do I ${'file '.repeat(3)}${'and more '.repeat(100)}`,
};

const search = (web: Client, q: string, more = {}) =>
  web.json(`search?${new URLSearchParams({ q, ...more })}`);
const found = async (web: Client, q: string) =>
  (await search(web, q)).results.map(({ name }) => name);

test('a word that finds nothing is corrected from the words that are there now', async () => {
  const { web } = await serve(files);
  const corrections = {
    instalation: 'installation',
    selcet: 'select',
    'Eploy -kyes in:Opps': 'deploy -kyes in:Opps',
    xyzzy: undefined,
    '"selcet"': undefined,
    instal: undefined,
  };
  for (const [typed, meant] of Object.entries(corrections)) {
    expect((await search(web, typed)).corrected, typed).toBe(meant);
  }
  expect(await search(web, 'selcet', { exact: '1' })).toEqual({ results: [], next: null });
  expect((await web.get('search?q=selcet')).text).toMatch(
    /“select”[^]*href="\/search\?q=selcet&amp;exact=true"/,
  );
  await web.erase('Opsec');
  expect((await search(web, 'instalation')).corrected).toBeUndefined();
});

test("a word finds its other forms, in the wiki's language", async () => {
  const { web } = await serve(files);
  expect([(await found(web, 'deploying')).sort(), await found(web, '"deploying"')]).toEqual([
    ['Ops/Release', 'Opsec'],
    [],
  ]);
  for (const [language, count] of [
    ['de-AT', 1],
    ['pl', 0],
  ] as const) {
    const other = await serve({ 'A.md': 'Das Haus' }, { language });
    expect(await found(other.web, 'Häusern')).toHaveLength(count);
  }
});

test('a question finds the best pages, though none has every word', async () => {
  const { web } = await serve(files);
  expect(await found(web, 'how do I import a CSV file')).toEqual(['Import', 'Long']);
  expect(await found(web, '"import" csv file')).toEqual([]);
});

test('folders and unwanted words narrow it, and the count is shown', async () => {
  const { web } = await serve(files);
  const narrowed = {
    'deploy in:ops/': ['Ops/Release'],
    'in:Ops': ['Ops', 'Ops/Release'],
    'deploy -fridays': ['Opsec'],
    'deploy -"deploy keys"': ['Ops/Release'],
    '"on -fridays"': ['Ops/Release'],
  };
  for (const [q, names] of Object.entries(narrowed)) expect(await found(web, q), q).toEqual(names);
  expect(wordsOf((await web.get('search?q=deploy&limit=1')).text)).toContain('2 results');
});

test('a heading counts for more than text, and a result leads to it with the words marked', async () => {
  const { web } = await serve({ ...files, 'Text.md': 'rolling' });
  expect(await found(web, 'rolling')).toEqual(['Ops/Release', 'Text']);
  const links = elements((await web.get('search?q=selection+amp')).text, 'a');
  const { href } = links.find(({ text }) => text.includes('Release'))!.attributes;
  expect(href).toMatch(/^\/wiki\/Ops\/Release\?mark=.*#rolling-back$/);
  const marks = async (address: string) =>
    elements((await web.get(address)).text, 'mark').map(({ text }) => text);
  expect([await marks(href), await marks('wiki/Ops/Release')]).toEqual([
    ['select', 'Selection'],
    [],
  ]);
});

test('a snippet leaves out a heading that it would only repeat, and runs on past an empty section', async () => {
  const { web } = await serve({
    'A.md': 'Intro\n\n## Tea\n\nTea is hot.\n\n## Cake\n\n### Buns\n\nSweet.\n',
  });
  const snippetFor = async (q: string) => (await search(web, q)).results[0].snippet;
  expect(await snippetFor('tea')).toMatch(/^<mark>Tea<\/mark> is hot/);
  expect(await snippetFor('cake')).toMatch(/^<mark>Cake<\/mark> Buns Sweet/);
});

test('a snippet shows front matter only if a word is found nowhere else', async () => {
  const { web } = await serve({
    'A.md': '---\nauthor: Walrus\n---\nTea is hot.\n',
    'files/a.txt': 'Buns\n\nare sweet.',
  });
  const snippetFor = async (q: string) => (await search(web, q)).results[0].snippet;
  expect(await snippetFor('tea')).toBe('<mark>Tea</mark> is hot.');
  expect(await snippetFor('tea walrus')).toContain('<mark>Walrus</mark>');
  expect(await snippetFor('buns')).toContain('are sweet.');
});
