import { expect, test } from 'vitest';
import { elements, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const files = {
  'g/A.md': '---\ntitle: Red <roses> & co\ntags: [garden/roses, late spring]\n---\nThorns',
  'B.md': 'Thorns #Garden #garden-tools',
  'C.pwp': '{{title: Zinnias}}\n{{tags: garden/beds/north}}',
  'D.md': 'Thorns',
};

test('a title shows in the heading, the tab, lists, search, completion and the feed', async () => {
  const { web } = await serve(files);
  const title = 'Red <roses> & co';
  const { text } = await web.get('wiki/g/A');
  expect([elements(text, 'h1')[0].text, elements(text, 'title')[0].text]).toEqual([
    title,
    `${title} · My wiki`,
  ]);
  for (const route of ['pages', 'recent', 'orphans', 'search?q=red', 'tags/garden']) {
    const link = elements((await web.get(route)).text, 'a').find((each) => each.text === title);
    expect(link?.attributes.href, route).toBe('/wiki/g/A');
  }
  expect((await web.get('feed.atom')).text).toContain('Red &lt;roses&gt; &amp; co');
  expect((await web.json('links?q=re&format=md')).links).toEqual([
    { name: 'g/A', title, text: '[[g/A]]' },
  ]);
  expect(await web.page('g/A')).toMatchObject({
    name: 'g/A',
    title,
    tags: ['garden/roses', 'late spring'],
  });
  expect(await web.page('D')).toMatchObject({ title: 'D', tags: [] });
});

test('an old revision has the title and tags that it had', async () => {
  const { web, repo } = await serve(files);
  const rev = repo.head;
  await web.save('C', 'none');
  expect(await web.page('C', rev)).toMatchObject({ title: 'Zinnias', tags: ['garden/beds/north'] });
  expect((await web.json('pages?tag=garden/beds')).pages).toEqual([]);
});

test('tags are listed nested, and a tag holds the pages of those beneath it', async () => {
  const { web } = await serve(files);
  expect(wordsOf((await web.get('tags')).text)).toBe(
    'Tags #Garden 3 #beds 1 #north 1 #roses 1 #garden-tools 1 #late spring 1',
  );
  expect(await web.json('tags?limit=3')).toEqual({
    tags: [
      { name: 'Garden', count: 3 },
      { name: 'garden/beds/north', count: 1 },
      { name: 'garden/roses', count: 1 },
    ],
    next: '/api/tags?limit=3&after=3',
  });
  expect((await web.json('pages?tag=GARDEN')).pages.map(({ name }) => name)).toEqual([
    'B',
    'C',
    'g/A',
  ]);
  const [, spaced] = linksOf((await web.page('g/A')).html);
  expect(linksOf((await web.get(spaced)).text)).toContain('/wiki/g/A');
});

test.each([
  ['tag:garden', ['B', 'C', 'g/A']],
  ['thorns tag:#garden/roses', ['g/A']],
  ['tag:"late spring" tag:garden', ['g/A']],
  ['tag:garden zinnias', ['C']],
  ['tag:gard', []],
])('a search for %s', async (query, names) => {
  const { web } = await serve(files);
  const { results } = await web.json(`search?q=${encodeURIComponent(query)}`);
  expect(results.map(({ name }) => name)).toEqual(names);
});

test('a wiki without tags offers no list of them', async () => {
  const { web } = await serve({ 'A.md': 'a' });
  expect(linksOf((await web.get('pages')).text)).not.toContain('/tags');
  await web.save('A', '#a');
  expect(linksOf((await web.get('pages')).text)).toContain('/tags');
});
