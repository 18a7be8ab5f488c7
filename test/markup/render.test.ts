import { describe, expect, test } from 'vitest';

import { elementsOf, textOf } from './dom.js';
import { formats, html, siteOf } from './wiki.js';

const publish = { keepComments: false, constructionMessage: 'Soon' };

function depthOf(page: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [tag] of page.matchAll(/<\/?/g)) {
    depth += tag === '<' ? 1 : -1;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

test('a heading has an empty link to itself, with a name', () => {
  expect(html('== Größe', 'pwp')).toBe(
    '<h2 id="Größe">Größe<a class="anchor" href="#Gr%C3%B6%C3%9Fe" aria-label="Link to this section"></a></h2>\n',
  );
});

test('the contents list needs the setting, and three headings of the first three levels', () => {
  expect(html('=a\n==b\n===c', 'pwp', { toc: true })).toMatch(/^<nav class="toc"/);
  expect(html('=a\n==b\n====c', 'pwp', { toc: true })).not.toContain('<nav');
  expect(html('=a\n==b\n===c', 'pwp', { toc: false })).not.toContain('<nav');
});

test('a setting keeps visible comments in a published page', () => {
  const page = html('!note !--secret--!', 'pwp', { publish: { ...publish, keepComments: true } });
  expect(page).toBe('<div class="comment"><p>note</p>\n</div>\n');
});

test("a variable's value may hold blocks, entities and HTML comments, but no script", () => {
  const variables = { Box: '* &copy; <!-- no -->\n* <script>x</script>' };
  expect(html('{{Box}}', 'pwp', { variables })).toBe(
    '<ul><li>©</li>\n<li>&lt;script&gt;x&lt;/script&gt;</li>\n</ul>\n',
  );
});

test.each([
  [['Notes.md', 'Notes.MD'], '/wiki/Notes.MD'],
  [['Notes.MD.pwp'], '/wiki/Notes.MD'],
  [['Notes.MD'], '/wiki/Notes'],
  [['Notes.pwp'], '/wiki/Notes'],
])('among the files %j, Notes.MD is %s', (files, href) => {
  const setup = { site: siteOf(files) };
  expect(html('[a](Notes.MD)', 'md', setup)).toContain(`href="${href}"`);
  expect(html('[a](Notes.MD)', 'md', { ...setup, publish })).toContain(`href="${href}"`);
});

test('a code block too long to highlight is shown plain', () => {
  const code = 'let a;\n'.repeat(2000);
  expect(html(`~~~js\n${code}~~~`, 'md')).toBe(`<pre><code>${code}</code></pre>\n`);
});

test.each([
  ['pwp', '{{||--}}', ''],
  ['pwp', '<b>', ''],
  ['pwp', '+/_', '_/+'],
  ['md', '> ', ''],
  ['md', '- ', ''],
  ['md', '[^a]: ', ''],
  ['md', '<div>', ''],
  ['md', '**', '**'],
] as const)('nesting in %s of %j is bounded, and loses no text', (format, open, close) => {
  const text = `${open.repeat(500)}core${close.repeat(500)}`;
  const page = html(text, format, { allowedTags: ['b'] });
  expect(depthOf(page)).toBeLessThan(100);
  expect(page).toContain('core');
});

describe('a page with too much markup', () => {
  const dense = '* [[a]]\n'.repeat(150_000);

  test.each(formats)('is shown as typed in %s', (format) => {
    const [notice, typed] = elementsOf(html(dense, format)).map(textOf);
    expect(notice).toContain('too much markup');
    expect(typed === dense).toBe(true);
  });

  test('still hides its invisible comments', () => {
    expect(html(`!--secret--!${dense}`, 'pwp').includes('secret')).toBe(false);
  });

  test('is published as the notice alone', () => {
    expect(html(`!secret\n${dense}`, 'pwp', { publish })).toMatch(
      /^<p class="error">[^<]+<\/p>\n$/,
    );
  });

  test('includes one that a variable or a reference would blow up', () => {
    const long = 'a'.repeat(10_000);
    const pwp = html('{{A}}'.repeat(10_000), 'pwp', { variables: { A: long } });
    expect(pwp.length).toBeLessThan(100_000);
    expect(html(`${'[a] '.repeat(10_000)}\n\n[a]: ${long}`, 'md').length).toBeLessThan(100_000);
  });
});

test.each(formats)('a page of over 25,000 links is past the budget in %s', (format) => {
  const isPast = (count: number) =>
    html('[[B]] '.repeat(count), format).includes('too much markup');
  expect([25_000, 25_001].map(isPast)).toEqual([false, true]);
});

test('underscores inside words cost a Markdown page none of its budget', () => {
  expect(html('a_b '.repeat(200_000), 'md').includes('too much markup')).toBe(false);
});

test.each(formats)('a list of 20,000 links is within the budget in %s', (format) => {
  const page = html('* [[Home]] and some words\n'.repeat(20_000), format);
  expect(page.match(/<a /g)?.length).toBe(20_000);
});
