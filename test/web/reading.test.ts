import { expect, test } from 'vitest';
import { elements, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test.each([
  ['Road map.md', '# Road map\n\nText', ['Road map']],
  ['Road map.pwp', '= road  MAP\nText', ['road MAP']],
  ['a.md', '---\ntitle: Plans\n---\n# Plans\n\nText', ['Plans']],
  ['getting-started.md', '# First steps\n\nText', ['First steps']],
  ['Road map.md', '# This year\n\n# Next year', ['Road map', 'This year', 'Next year']],
])('the title of %s stands once: %j', async (path, text, headings) => {
  const { web } = await serve({ [path]: text });
  const screen = (await web.get(`wiki/${path.replace(/\.\w+$/, '')}`)).text;
  expect(elements(screen, 'h1').map(({ text }) => text.replace(/\s+/g, ' '))).toEqual(headings);
});

test('a missing page suggests near names', async () => {
  const { web } = await serve({ 'Team/Holidays.pwp': '', 'Other.pwp': '' });
  for (const name of ['Team/Holydays', 'Holiday', 'Old/Holidays']) {
    const { status, text } = await web.get(`wiki/${name}`);
    expect([status, wordsOf(text)], name).toEqual([404, expect.stringContaining('Holidays')]);
    expect(wordsOf(text)).not.toContain('Other');
  }
});

test('the switcher matches names and titles loosely, and finds text', async () => {
  const { web } = await serve({
    'Team/Road map.pwp': 'Plans',
    'q3.md': '---\ntitle: Quarterly review\n---\nThe road was long.',
  });
  const names = async (q: string) => {
    const { pages, results } = await web.json(`switcher?${new URLSearchParams({ q })}`);
    return [pages, results].map((list) => list.map(({ name }) => name));
  };
  expect(await names('road')).toEqual([['Team/Road map'], ['Team/Road map', 'q3']]);
  for (const q of ['rdmap', 'map team']) expect((await names(q))[0], q).toEqual(['Team/Road map']);
  expect((await names('quart rev'))[0]).toEqual(['q3']);
  for (const q of ['', '%', '"', '\\_*[']) expect(await names(q), q).toEqual([[], []]);
});

test('an excerpt has the first words of a page or of its section', async () => {
  const { web } = await serve({ 'A.md': 'The *first* words.\n\n## Later on\n\nThe last.' });
  expect(await web.json('excerpt/a')).toMatchObject({
    title: 'A',
    text: expect.stringMatching(/^The first words\./),
  });
  expect(await web.json('excerpt/A?anchor=later-on')).toEqual({
    title: 'A',
    section: 'Later on',
    text: 'The last.',
  });
  expect((await web.get('api/excerpt/B')).status).toBe(404);
});

test('recent changes are filtered by author, folder and dates', async () => {
  const { web, repo } = await serve({});
  const change = (path: string, author: string, day: string) =>
    repo.commit({ [path]: day }, path, `--author=${author} <a@example.com>`, `--date=${day}`);
  change('Team/A.pwp', 'Ada', '2020-01-31T23:59:00Z');
  change('Teams.pwp', 'Ada', '2020-02-01T00:00:00Z');
  change('Team.pwp', 'Émile', '2020-03-01T12:00:00Z');
  const expected = {
    'author=ada': ['Teams', 'Team/A'],
    'author=%C3%89mi': ['Team'],
    'author=%25': [],
    'folder=team/': ['Team', 'Team/A'],
    'to=2020-01-31': ['Team/A'],
    'from=2020-02-01&to=2020-03-01': ['Team', 'Teams'],
    'folder=Team&author=Ada&from=&to=': ['Team/A'],
  };
  for (const [query, names] of Object.entries(expected)) {
    const { changes } = await web.json(`recent?${query}`);
    expect(
      changes.flatMap(({ files }) => files.map(({ name }) => name)),
      query,
    ).toEqual(names);
  }
  const refused = await web.get('recent?from=2020-02-31');
  expect([refused.status, wordsOf(refused.text)]).toEqual([400, expect.stringContaining('from')]);
});

test('addresses that are a little off still arrive', async () => {
  const { web } = await serve({ 'Team/Holidays.pwp': 'Sun' });
  expect(wordsOf((await web.get('pages?folder=Team/')).text)).toContain('Holidays');
  expect((await web.get('wiki/Team/Holidays%20')).location).toBe('/wiki/Team/Holidays');
  expect(wordsOf((await web.get('recent?days=7d')).text)).toContain('Holidays');
  const edit = await web.get('edit/team/holidays');
  expect(edit.location ?? edit.text).toContain('/edit/Team/Holidays');
  for (const route of ['pages?after=zzz', 'search?q=sun&after=50']) {
    expect(wordsOf((await web.get(route)).text), route).toContain('The list ends before this');
  }
});

test('light or dark is chosen by a form, and kept in a cookie', async () => {
  const { web } = await serve({ 'A.pwp': '' });
  const chosen = await web.post('theme', { theme: 'dark', next: '/wiki/A' });
  expect(chosen.location).toBe('/wiki/A');
  const themeWith = async (cookie: string) =>
    elements((await web.get('wiki/A', { cookie })).text, 'html')[0].attributes['data-theme'];
  expect(await themeWith(chosen.headers.getSetCookie()[0].split(';')[0])).toBe('dark');
  expect(await themeWith('pwp_theme=odd')).toBeUndefined();
  expect((await web.post('theme', { next: '//example.com/' })).location).toBe('/');
});
