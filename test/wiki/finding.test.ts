import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import { elements, linksOf, mainOf, namesOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const backlinks = async (web: Client, name: string) =>
  (await web.json(`backlinks/${name}`)).pages.map((page) => page.name);
const listed = async (web: Client, route: string) =>
  linksOf(mainOf((await web.get(route)).text)).flatMap(
    (href) => /^\/wiki\/(.*)/.exec(href)?.[1] ?? [],
  );
const daysAgo = (days: number) => `${Math.floor(Date.now() / 1000) - days * 86_400} +0000`;

test('backlinks, wanted and orphaned pages follow what links really lead to', async () => {
  const { web, repo } = await serve({
    'StartPage.pwp': '[[my_page]] [[Missing]] [{file|a.png}] [{file|none.png}]',
    'My page.pwp': '[[My_page]] [[missing]]',
    'Team/B.md': '[x](../My%20page) [not a link](no such thing)',
    'Mention.pwp': 'My page !-[[My_page]]-! [[Mention]]',
    'files/a.png': '',
  });
  expect(await backlinks(web, 'My page')).toEqual(['StartPage', 'Team/B']);
  expect(await backlinks(web, 'files/a.png')).toEqual(['StartPage']);
  expect(await backlinks(web, 'Missing')).toEqual(['My page', 'StartPage']);
  expect(await listed(web, 'wanted')).toEqual(['Missing', 'files/none.png']);
  expect(await listed(web, 'orphans')).toEqual(['Mention', 'Team/B']);

  // An exact match takes the link over from a loose one.
  repo.commit({ 'my_page.pwp': '', 'Missing.md': '', 'files/a.png': null });
  expect(await backlinks(web, 'My page')).toEqual(['Team/B']);
  expect(await backlinks(web, 'my_page')).toContain('StartPage');
  expect(await listed(web, 'wanted')).toEqual(['files/a.png', 'files/none.png']);
  await web.save('StartPage', '');
  expect(await listed(web, 'wanted')).toEqual([]);
});

test('the index shows folders, and each folder has an index of its own', async () => {
  const names = ['A', 'Team', 'Team/B', 'Team/Old/C', 'Teams/D'];
  const { web } = await serve(Object.fromEntries(names.map((name) => [`${name}.pwp`, ''])));
  expect(namesOf((await web.get('pages')).text)).toBe(
    'Pages Team/ 2 Teams/ 1 A Team Team/ B Team/Old/ C Teams/ D',
  );
  expect(await listed(web, 'pages?folder=Team')).toEqual(['Team/B', 'Team/Old/C']);
  const [more] = linksOf((await web.get('pages?folder=Team&limit=1')).text).filter((href) =>
    href.includes('after'),
  );
  expect(await listed(web, more)).toEqual(['Team/Old/C']);
});

test('recent changes list saves, pushes and erasures, within a span, with or without minor ones', async () => {
  const repo = Checkout.init();
  repo.env = { GIT_AUTHOR_DATE: daysAgo(10), GIT_COMMITTER_DATE: daysAgo(10) };
  repo.commit(
    Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`P${at}.pwp`, `${at}`])),
    'Old',
  );
  repo.env = {};
  repo.commit({ 'files/a.png': '' }, 'Pushed');
  repo.commit({ '.gitignore': 'x', Makefile: 'y' }, 'Nothing of the wiki');
  const { web } = await serve(repo);
  await web.save('P1', 'typo', { minor: true });
  await web.erase('P2');

  const summaries = async (query: string) =>
    (await web.json(`recent${query}`)).changes.map(({ summary }) => summary);
  expect(await summaries('')).toEqual(['Erase P2', 'Edit P1', 'Pushed', 'Old']);
  expect(await summaries('?days=7&hideMinor=1')).toEqual(['Erase P2', 'Pushed']);
  expect(wordsOf((await web.get('recent')).text)).toMatch(
    /P2 erased.*minor.*a\.png created.*and 2 more/,
  );
});

test('the feed is well-formed whatever a commit holds, and its links work', async () => {
  const repo = Checkout.init();
  repo.commit({ 'A & <b>.pwp': 'a' }, 'Bell \x07 ]]> <b> &');
  const { web } = await serve(repo);
  const { text, headers } = await web.get('feed.atom');
  expect(headers.get('content-type')).toContain('application/atom+xml');
  expect(text).toContain('<title>Bell \ufffd ]]&gt; &lt;b&gt; &amp;</title>');
  expect(text).not.toMatch(/<b>|& /);
  for (const { attributes } of elements(text, 'link')) {
    expect(attributes.href.startsWith(web.address)).toBe(true);
    expect((await web.get(attributes.href)).status).toBe(200);
  }
});

test('blame agrees with git across a merge and a rename', async () => {
  const lines = (changes: Record<number, string>) =>
    Array.from({ length: 9 }, (_, at) => `${changes[at] ?? `line number ${at}`}\n`).join('');
  const repo = Checkout.init({ 'A.pwp': lines({}) });
  repo.git('switch', '-qc', 'side');
  repo.commit({ 'A.pwp': lines({ 1: 'side' }) });
  repo.git('switch', '-q', 'main');
  repo.commit({ 'A.pwp': lines({ 7: 'main' }) });
  repo.git('merge', '--no-edit', 'side');
  repo.commit({ 'A.pwp': null, 'B.pwp': lines({ 1: 'side', 4: 'moved', 7: 'main' }) });
  const { web } = await serve(repo);

  const { text } = await web.get('blame/B');
  const commits = linksOf(text).flatMap((href) => /to=(\w+)/.exec(href)?.[1] ?? []);
  const blamed = elements(text, 'th').flatMap(({ attributes }, at) =>
    Array(Number(attributes.rowspan)).fill(commits[at]),
  );
  expect(blamed).toEqual(repo.git('blame', '--root', '-l', 'B.pwp').match(/^\w+/gm));
});

test('old entries leave the list of the trash, and can still be restored', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a', 'B.pwp': 'b' });
  repo.commit({ 'A.pwp': null }, 'Erase A', `--date=${daysAgo(10)}`);
  repo.commit({ 'B.pwp': null });
  const { web } = await serve(repo, { trashDays: 7 });
  expect(await web.trash()).toEqual(['B']);
  expect((await web.api('POST', 'restore/A')).status).toBe(200);
});

test('the status page counts, and keeps secrets', async () => {
  const settings = {
    variables: { Motto: '<b>Onward' },
    interwiki: { hr: 'https://me:pw@example.com/' },
  };
  const { web, repo } = await serve({ 'A.pwp': 'abc', 'B.md': 'd', 'files/x': '12' }, settings);
  const words = wordsOf((await web.get('status')).text);
  expect(words).toMatch(
    /2 pages, 4 bytes.*1 file, 2 bytes.*1 commit by 1 author.*<b>Onward.*https:\/\/example\.com/,
  );
  expect(words).not.toContain(repo.dir);
});

test("a folder's address offers its pages, and a slash at the end is dropped", async () => {
  const { web } = await serve({ 'Team/A.pwp': 'a' });
  expect((await web.get('wiki/Team/')).location).toBe('/wiki/Team');
  expect(mainOf((await web.get('wiki/Team')).text)).toContain('href="/pages?folder=Team"');
  expect(mainOf((await web.get('wiki/Tea')).text)).not.toContain('?folder=');
});

test('front matter is searched, but is in no excerpt, and its label is no word of the page', async () => {
  const { web } = await serve({ 'Fox.md': '---\nowner: Vixen\n---\nOne\n\n## Two\n\nLast\n' });
  expect((await web.json('excerpt/Fox?anchor=Two')).text).toBe('Last');
  const hits = async (q: string) => (await web.json(`search?q=${q}`)).results.length;
  expect([await hits('vixen'), await hits('properties')]).toEqual([1, 0]);
});
