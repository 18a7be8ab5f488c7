import { expect, test } from 'vitest';
import { elements, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const files = {
  'Plan.pwp': 'x'.repeat(2048),
  'Other.pwp': 'plan',
  'files/plan.TXT': 'a',
  'files/a.b/c': '',
  'files/d.txt': 'bc',
};

test('a search can be limited to pages or uploads, and the box opens an exact name', async () => {
  const { web } = await serve(files);
  const found = async (only: string) =>
    (await web.json(`search?q=plan&only=${only}`)).results.map(({ name }) => name);
  expect([await found('pages'), await found('uploads')]).toEqual([
    ['Plan', 'Other'],
    ['files/plan.TXT'],
  ]);
  const { location } = await web.get('search?q=plan&go=1');
  expect([location, (await web.get(location!)).text]).toEqual([
    '/wiki/Plan?arrival=name',
    expect.stringContaining('href="/search?q=Plan"'),
  ]);
  expect([
    (await web.get('search?q=Plan')).status,
    (await web.get('search?q=pla&go=1')).status,
  ]).toEqual([200, 200]);
});

test('the index shows size and date, and history size and growth', async () => {
  const { web } = await serve(files);
  expect(wordsOf((await web.get('pages')).text)).toMatch(/Plan 2\.0 KiB · \d+ \w+ \d{4}/);
  await web.save('Plan', 'x'.repeat(1000));
  await web.erase('Plan');
  const cells = elements((await web.get('history/Plan')).text, 'td').map(({ text }) => text.trim());
  expect(cells.filter((text) => /bytes|KiB/.test(text))).toEqual([
    '0 bytes (−1,000 bytes)',
    '1,000 bytes (−1.0 KiB)',
    '2.0 KiB (+2.0 KiB)',
  ]);
});

test('the statistics count by size, age and type', async () => {
  const { web, repo } = await serve(files);
  repo.commit({ 'Old.pwp': '' }, 'Long ago', '--date=2004-01-01');
  const words = wordsOf((await web.get('status')).text.replace(/<t[hd]\b/g, ' $&'));
  for (const row of [
    'Under 1 KiB 2 3',
    '1 to 10 KiB 1 0',
    'In the last day 2 3',
    'Over a year ago 1 0',
    '.txt 2 3 bytes',
    'No ending 1',
  ]) {
    expect(words).toContain(row);
  }
});

test("a folder's list keeps to the folder, wherever it is told to start", async () => {
  const { web } = await serve({ 'A/One.md': 'a', 'B/Two.md': 'b' });
  expect((await web.get('pages?folder=B&after=0')).text).not.toContain('/wiki/A/One');
  expect((await web.get('blame/A/One?after=99')).text).toContain('The list ends before');
});
