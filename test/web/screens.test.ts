import { expect, test } from 'vitest';
import { elements, namesOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test('names come with the text that links to them, in the markup of the page', async () => {
  const { web } = await serve({ 'A.pwp': '', 'Team/Road map.pwp': '', 'files/road.png': '' });
  const texts = async (query: string) =>
    (await web.json(`links?${query}`)).links.map(({ text }) => text).sort();
  expect(await texts('')).toEqual(['[[A]]', '[[Team/Road_map|Road map]]']);
  expect(await texts('q=road')).toEqual(['[[Team/Road_map|Road map]]', '[{file|road.png}]']);
  expect(await texts('q=road&format=md&page=Team/B')).toEqual([
    '![road.png](../files/road.png)',
    '[[Team/Road map]]',
  ]);
  expect((await web.get('api/links?format=html')).status).toBe(400);
});

test('the editor is served with the licences of its packages', async () => {
  const { web } = await serve({ 'A.pwp': '' });
  const script = elements((await web.get('edit/A')).text, 'script').at(-1)!.attributes.src;
  const [notices] = /[\w.]+\.txt/.exec((await web.get(script)).text)!;
  expect((await web.get(`static/${notices}`)).text).toMatch(/@codemirror\/view .*Permission is/s);
});

test('a long index is set out by letter', async () => {
  const names = ['1st', 'apple', 'Avocado', ...Array.from({ length: 40 }, (_, at) => `Zone ${at}`)];
  const { web } = await serve(Object.fromEntries(names.map((name) => [`${name}.pwp`, ''])));
  expect(namesOf((await web.get('pages')).text)).toContain('# 1st A apple Avocado Z Zone 0 Zone 1');
});

test('the form for a new page does not take its empty name for the index', async () => {
  const { web } = await serve({ 'README.md': '' });
  expect((await web.get('new')).text).not.toContain('Links to this name');
});

test('an address that is nearly right leads where it was meant to', async () => {
  const { web } = await serve({ 'Team/Holidays.md': '' });
  expect((await web.get('edit/team/holidays')).location).toBe('/edit/Team/Holidays');
  expect((await web.get('wiki/Team/Holidays%20')).location).toBe('/wiki/Team/Holidays');
  for (const route of ['pages?folder=Team/', 'recent?days=7d']) {
    expect((await web.get(route)).text).toContain('/wiki/Team/Holidays');
  }
});

test('a list that is read past its end says so', async () => {
  const { web } = await serve({ 'A.md': '#t [[A]] [[B]]', 'files/a': '' });
  const routes = ['backlinks/A', 'orphans', 'recent', 'tags', 'tags/t', 'trash', 'wanted'].map(
    (route) => `${route}?after=9`,
  );
  for (const route of [...routes, 'pages?after=z', 'files?after=z', 'search?after=9&q=A']) {
    expect((await web.get(route)).text, route).toContain(
      `this point. <a href="/${route.replace(/after=\w&?/, '').replace(/\?$/, '')}">`,
    );
  }
});
