import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Client } from '../support/Client.js';
import { elements } from '../support/html.js';
import { serve } from '../support/serve.js';

const results = async (web: Client, q: string) =>
  (await web.json(`search?${new URLSearchParams({ q })}`)).results;
const found = async (web: Client, q: string) => (await results(web, q)).map(({ name }) => name);

test('it finds words, phrases and prefixes, whatever their case, accents or script', async () => {
  const { web } = await serve({
    'Fox.pwp': 'The quick +brown+ fox. !--secret--!',
    'Dog.md': 'A brown, quick dog',
    'French.pwp': Buffer.from('Un CAF\xc9 cr\xe8me', 'latin1'),
    'Greek.pwp': Buffer.from('\ufeffΟΔΌΣ Łódź Ёлка', 'utf16le'),
    'German.pwp': 'Die Straße',
    'Swiss.pwp': 'Die Strasse',
    'Hauptstraße.pwp': '',
    'Japanese.pwp': '東京タワーは高いです。',
    'Chinese.md': '我们在北京大学学习Git的用法',
    'Hindi.pwp': 'हिन्दी भाषा',
    'files/notes.txt': 'uploaded marmalade',
    'files/a.png': Buffer.from('\x89PNG\0\0marmalade', 'latin1'),
    'files/a.pdf': '%PDF-1.4 marmalade',
    'other.txt': 'marmalade',
  });
  const expected = {
    'QUICK brown': ['Dog', 'Fox'],
    '"quick brown"': ['Fox'],
    'quick cat': [],
    'bro*': ['Dog', 'Fox'],
    '"bro"': [],
    secret: [],
    'cafe\u0301 CREME': ['French'],
    'οδος lodz елка': ['Greek'],
    STRASSE: ['German', 'Hauptstraße', 'Swiss'],
    'straß*': ['German', 'Swiss'],
    タワー: ['Japanese'],
    京: ['Chinese', 'Japanese'],
    '北京 git': ['Chinese'],
    京北: [],
    भाषा: ['Hindi'],
    marmalade: ['files/notes.txt'],
    'a.png': ['files/a.png'],
  };
  for (const [query, names] of Object.entries(expected)) {
    expect((await found(web, query)).sort(), query).toEqual(names);
  }
});

test('a matching name comes first, then the page with most to say', async () => {
  const { web } = await serve({
    'Once.pwp': `rules ${'and more '.repeat(50)}`,
    'Often.pwp': 'rules rules rules',
    'TextRules.pwp': 'nothing',
    'Rules.pwp': 'nothing',
    'Overrules.pwp': 'nothing',
  });
  const order = ['Rules', 'TextRules', 'Often', 'Once', 'Overrules'];
  expect(await found(web, 'rules')).toEqual(order);
  const first = await web.json('search?q=rules&limit=3');
  expect(
    [...first.results, ...(await web.json(first.next)).results].map(({ name }) => name),
  ).toEqual(order);
  expect((await web.json('names?q=rul')).names).toEqual(['Rules', 'TextRules', 'Overrules']);
  expect((await web.json('names?q=te')).names).toEqual(['TextRules', 'Often']);
});

test('a snippet shows the match in its own spelling, and no markup of the page', async () => {
  const { web } = await serve({
    'A.pwp': `${'far '.repeat(100)}<b> Crème 東京 & Maßstab ${'far '.repeat(100)}`,
  });
  const [{ snippet }] = await results(web, 'creme 東京');
  expect(snippet).toMatch(/^….* &lt;b&gt; <mark>Crème<\/mark> <mark>東京<\/mark> &amp; .*…$/);
  expect(elements((await web.get('search?q=crem')).text, 'mark')).toMatchObject([
    { text: 'Crème' },
  ]);
  for (const query of ['massstab', 'mas*']) {
    expect((await results(web, query))[0].snippet).toContain('<mark>Maßstab</mark>');
  }
});

test('it is current after a save, an erasure, a push and a reset', async () => {
  const { web, repo, clone } = await serve({ 'A.pwp': 'walrus' });
  const mine = await clone();
  mine.commit({ 'B.md': 'walrus' });
  await mine.push();
  await web.save('A', 'heron');
  expect([await found(web, 'walrus'), await found(web, 'heron')]).toEqual([['B'], ['A']]);
  await web.erase('B');
  expect(await found(web, 'walrus')).toEqual([]);
  repo.git('reset', '-q', '--hard', 'HEAD~3');
  expect([await found(web, 'walrus'), await found(web, 'heron')]).toEqual([['A'], []]);
});

test('anything typed is a valid query', async () => {
  const { web } = await serve({ 'C++.pwp': 'AND OR NOT NEAR', '+++.pwp': '' });
  expect([await found(web, 'NOT AND'), await found(web, '+++')]).toEqual([['C++'], ['+++']]);
  const syntax = fc.constantFrom(
    ...'"*():^-+%_\\\'{}\0 '.split(''),
    'NEAR',
    'name:',
    'OR',
    'İ',
    '\u0301',
  );
  const query = fc.string({ unit: fc.oneof(syntax, fc.string({ unit: 'binary', maxLength: 1 })) });
  const property = fc.asyncProperty(query, async (q) => {
    expect((await web.get(`search?${new URLSearchParams({ q })}`)).status).toBe(200);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
