import { expect, test } from 'vitest';
import { placeOf } from '../../src/wiki/tree/place.js';
import type { Client } from '../support/Client.js';
import { elements, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));

const titlesIn = async (web: Client, folder = '') =>
  (await web.json(`tree?${new URLSearchParams({ folder })}`)).entries.map(({ title }) => title);

/** The navigation of one class on a screen. */
const partOf = async (web: Client, route: string, name: string) =>
  new RegExp(`<nav class="${name}"[^]*?</nav>`).exec((await web.get(route)).text)?.[0] ?? '';

test('a level lists pages and folders by title, in natural order, without the frame', async () => {
  const { web } = await serve({
    ...empty('Step 10.pwp', 'Step 2.pwp', 'Team.pwp', 'Team/Ada.pwp', 'Bare/Deep/Page.md'),
    ...empty('_Sidebar.pwp', 'files/x.png', 'Pictures/y.png'),
    'zz.md': '---\ntitle: An <end>\n---',
    'guide/index.md': '# The guide',
  });
  expect(await web.json('tree')).toMatchObject({
    entries: [
      { name: 'zz', title: 'An <end>', hasChildren: false },
      { name: 'Bare', title: 'Bare', hasChildren: true },
      { name: 'Step 2' },
      { name: 'Step 10' },
      { name: 'Team', hasChildren: true },
      { name: 'guide', title: 'The guide', hasChildren: false },
    ],
    next: null,
  });
  expect(wordsOf(await partOf(web, 'wiki/Team', 'tree'))).toContain('An <end>');
  for (const folder of ['Team', 'team/', '/Team']) {
    expect(await titlesIn(web, folder), folder).toEqual(['Ada']);
  }
  expect(await titlesIn(web, 'Nowhere')).toEqual([]);
});

test.each([
  ['SUMMARY.md', { 'D/SUMMARY.md': '* [c](c.md)\n  * [x](b/x.md)\n* [a](a.md)' }, 'c b a SUMMARY'],
  ['a SUMMARY.md above', { 'SUMMARY.md': '- [b](D/b/x.md)\n- [Third](D/c.md)' }, 'b Third a'],
  ['.order', { 'D/.order': '\uFEFFc\r\nGone\r\n\r\nb\r\n' }, 'c b a'],
  ['order', { 'D/c.md': '---\norder: 2\n---', 'D/b/index.md': '---\norder: 10\n---' }, 'c b a'],
  ['weight', { 'D/c.md': '---\nweight: -1\n---' }, 'c a b'],
  ['sidebar_position', { 'D/c.md': '---\nsidebar_position: 1.5\n---' }, 'c a b'],
])('the order of %s holds, for as long as it is there', async (_, files, order) => {
  const plain = empty('D/a.md', 'D/b/x.md', 'D/c.md');
  const { web, repo } = await serve(plain);
  expect(await titlesIn(web, 'D')).toEqual(['a', 'b', 'c']);
  repo.commit(files);
  expect((await titlesIn(web, 'D')).join(' ')).toBe(order);
  repo.git('revert', '--no-edit', 'HEAD');
  expect(await titlesIn(web, 'D')).toEqual(['a', 'b', 'c']);
});

test('a page is marked in its open branch, lists its sub-pages, and leads on', async () => {
  const order = ['A', 'B/One', 'B/Two', 'B/Two/Deep', 'C/index', 'C/Last'];
  const { web } = await serve(empty(...order.map((name) => `${name}.pwp`)));
  for (const [at, name] of order.entries()) {
    const neighbours = [order[at - 1], order[at + 1]].filter(Boolean);
    expect(linksOf(await partOf(web, `wiki/${name}`, 'turn')), name).toEqual(
      neighbours.map((each) => `/wiki/${each}`),
    );
  }
  const tree = await partOf(web, 'wiki/B/Two', 'tree');
  expect(wordsOf(tree)).toBe('A B One Two Deep C New page here');
  expect(elements(tree, 'a').filter(({ attributes }) => attributes['aria-current'])).toMatchObject([
    { text: 'Two' },
  ]);
  expect(linksOf(await partOf(web, 'wiki/B/Two', 'beneath'))).toEqual(['/wiki/B/Two/Deep']);
  expect((await web.get(linksOf(tree).at(-1)!)).text).toContain('name="folder" value="B/Two"');
  // Without a script, a closed folder's link leads to a screen where it is open.
  expect(wordsOf(await partOf(web, 'pages?folder=C', 'tree'))).toContain('C Last');
});

test('a large folder comes in stretches', async () => {
  const names = Array.from({ length: 450 }, (_, at) => `Log/Day ${at}`);
  const { web } = await serve(empty(...names.map((name) => `${name}.pwp`)));
  expect(wordsOf(await partOf(web, 'wiki/Log/Day 200', 'tree'))).toMatch(
    /^Log 175 earlier Day 175 .* Day 224 225 more /,
  );
  const seen = [];
  for (let next = '/api/tree?folder=Log'; next;) {
    const answer = await web.json(next);
    seen.push(...answer.entries.map(({ name }) => name));
    next = answer.next;
  }
  expect(seen).toEqual(names);
});

test('the tree is built again only after a change of names, titles or order', async () => {
  const { web, wiki } = await serve({ 'A.md': 'a', 'B.md': 'b' });
  const first = await placeOf(wiki, 'A');
  await web.save('A', 'other words');
  await web.save('B', 'and more');
  expect(await placeOf(wiki, 'A')).toBe(first);
  await web.save('B', '---\ntitle: Better\n---');
  expect((await placeOf(wiki, 'A')).next).toMatchObject({ title: 'Better' });
});

test('whoever may not read sees no tree', async () => {
  const { web } = await serve({ 'Secret.pwp': '' }, { access: { read: 'users', write: 'users' } });
  for (const route of ['login', 'nowhere', 'api/tree', 'api/switcher?q=sec', 'api/excerpt/sec']) {
    expect((await web.get(route)).text, route).not.toContain('Secret');
  }
});
