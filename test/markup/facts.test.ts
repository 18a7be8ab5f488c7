import { expect, test } from 'vitest';

import { outline, type Format } from '../../src/markup/index.js';
import { html, rendered, siteOf } from './wiki.js';

const outlineOf = (text: string, format: Format = 'md', flavour?: 'gitit') =>
  outline({ name: 'Page', format, flavour, text });

test.each([
  [
    'md',
    '---\ntitle: 1.10\ntags: a, b c\naliases: x, y\n---\n#A #d/e',
    '1.10',
    ['a', 'b c', 'd/e'],
    ['x', 'y'],
  ],
  [
    'md',
    '---\nt: &t "A  <b>"\ntitle: *t\ntags:\n  - 2024\n  -\n  - ../x\n---\n',
    'A <b>',
    ['2024', 'x'],
    [],
  ],
  [
    'md',
    '---\ntitle: A: b\npublished: true\ntags: c d\ndateCreated: 1\n---\n',
    'A: b',
    ['c d'],
    [],
  ],
  ['md', '---\ntitle:\ntags: null\n---\n[[!meta title="A &amp; B"]]', 'A & B', [], []],
  ['pwp', '{{title:A: b}}{{title:C}} {{tags:d}} {{aliases: e, f}}', 'A: b', ['d'], ['e', 'f']],
] as const)('the title, tags and aliases of %s %j', (format, text, title, tags, aliases) => {
  expect(outlineOf(text, format)).toMatchObject({ title, tags, aliases, flaws: [] });
  expect(rendered(text, format)).toMatchObject({ title, tags });
});

test("Gitit's front matter need not be YAML", () => {
  const text = '---\ntitle: A: b\n  c\ncategories: d e\n...\n';
  expect(outlineOf(text, 'md', 'gitit')).toMatchObject({ title: 'A: b c', tags: ['d', 'e'] });
});

test("a variable of the administrator's comes before a built-in one", () => {
  expect(html('{{toc}} {{todo}}', 'pwp', { variables: { toc: 'a', todo: 'b' } })).toBe(
    '<p>a b</p>\n',
  );
});

test("an included page's title and tags stay its own", () => {
  const site = siteOf({ 'A.md': '---\ntitle: T\n---\n#a' });
  expect(rendered('![[A]] #b', 'md', { site })).toMatchObject({ title: undefined, tags: ['b'] });
});

test('a comment is in no search, but its report marker counts', () => {
  const { text, markers, links } = outlineOf('a %%book:1%%\n\n%%\n[[B]] secret\n%%\n\n[[C]]');
  expect([text, markers[0].name, links.map(({ line }) => line)]).toEqual(['a\nC', 'book', [7]]);
});

test('what cannot be shown is noted with its line', () => {
  const text = '---\na: [\n---\n[[!map pages=*]]\n\n```dataview\nLIST\n```';
  expect(outlineOf(text).flaws).toEqual([
    { line: 2, message: expect.stringMatching(/^broken front matter: /) },
    { line: 4, message: 'not supported: the directive [[!map]]' },
    { line: 6, message: 'not supported: a dataview block' },
  ]);
});

test.each([
  [
    Array.from(
      { length: 12 },
      (_, at) => `k${at}: &a${at} [${`*a${at - 1},`.repeat(at ? 9 : 0)}x]`,
    ).join('\n'),
    'alias count',
  ],
  [`a: ${'['.repeat(15_000)}${']'.repeat(15_000)}`, 'cannot be read'],
  [`a: ${'b'.repeat(40_000)}`, 'over 32 KiB'],
])('front matter that would run wild meets a limit: %#', (yaml, reason) => {
  const page = html(`---\n${yaml}\n---\nText`, 'md');
  expect(page).toContain(reason);
  expect(page).toMatch(/<p>Text<\/p>\n$/);
});

test('includes that nest or multiply meet their limits, and end in links', () => {
  const chain = (text: (next: string) => string) =>
    siteOf(
      Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`P${at}.md`, text(`P${at + 1}`)])),
    );
  const deep = html('![[P0]]', 'md', { site: chain((next) => `![[${next}]]`) });
  expect(deep.match(/class="embed"/g)).toHaveLength(5);
  expect(deep).toContain('nested 5 deep. <a href="/wiki/P5">');

  const wide = html('![[P0]]', 'md', { site: chain((next) => `![[${next}]]`.repeat(50)) });
  expect(wide.match(/class="embed"/g)!.length).toBeLessThanOrEqual(100);
  const long = html('![[A]]'.repeat(90), 'md', { site: siteOf({ 'A.md': 'a'.repeat(900_000) }) });
  expect(long.match(/class="embed"/g)).toHaveLength(3);
  expect(long).toContain('includes too much');
});

test("in ikiwiki, a label before a picture's name is its alternative text", () => {
  expect(html('[[A_bed|bed.png]]', 'md', { flavour: 'ikiwiki' })).toBe(
    '<p><img src="/raw/plants/beds/bed.png" alt="A bed"></p>\n',
  );
});
