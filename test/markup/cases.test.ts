import { readFileSync } from 'node:fs';

import { describe, expect, test } from 'vitest';

import type { Format } from '../../src/markup/index.js';
import { comparable } from './dom.js';
import { html, type Setup } from './wiki.js';

const publish = { keepComments: false, constructionMessage: 'Not <yet>' };

const files: [file: string, format: Format, setup: Setup][] = [
  ['markup-cases.txt', 'pwp', {}],
  ['pwp.txt', 'pwp', {}],
  ['pwp-html.txt', 'pwp', { allowedTags: ['B', 'a', 'div', 'img', 'ul', 'li', 'script'] }],
  ['pwp-published.txt', 'pwp', { publish, toc: true, allowedTags: ['h2'] }],
  ['pwp-additions.txt', 'pwp', {}],
  ['markdown-tools.txt', 'md', { name: 'Team/Page' }],
  ['markdown.txt', 'md', { name: 'Team/Page' }],
  ['markdown-published.txt', 'md', { name: 'Team/Page', publish, toc: true }],
];

function readCases(file: string): { name: string; text: string; expected: string }[] {
  const content = readFileSync(new URL(`cases/${file}`, import.meta.url), 'utf8');
  const [, ...cases] = content.split(/^@@@ /m);
  return cases.map((each) => {
    const [, name, text, expected] = /^(.*)\n([^]*?)\n@@@\n([^]*)$/.exec(each) ?? [];
    if (expected === undefined) throw new Error(`${file} has a malformed case: ${each}`);
    return { name, text: text.replaceAll('␠', ' ').replaceAll('→', '\t'), expected };
  });
}

describe.each(files)('%s', (file, format, setup) => {
  test.each(readCases(file))('$name', ({ text, expected }) => {
    // A last line needs no newline, and may have one.
    for (const ending of ['', '\n']) {
      const [actual, wanted] = comparable(html(text + ending, format, setup), expected);
      expect(actual).toBe(wanted);
    }
  });
});

describe('the comparison', () => {
  test.each([
    ['<p>a b</p>', '<p>ab</p>'],
    ['<p><em>a</em></p>', '<p><u>a</u></p>'],
    ['<p><a href="/a">a</a></p>', '<p><a href="/b">a</a></p>'],
    ['<div>a</div>', '<div class="right">a</div>'],
    ['<pre>a  b</pre>', '<pre>a b</pre>'],
    ['<p>a</p><p>b</p>', '<p>a b</p>'],
  ])('tells %s from %s', (one, other) => {
    const [actual, wanted] = comparable(one, other);
    expect(actual).not.toBe(wanted);
  });
});
