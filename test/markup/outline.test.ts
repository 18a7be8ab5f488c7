import { describe, expect, test } from 'vitest';

import { outline, quickEditMarks, type Format } from '../../src/markup/index.js';
import { settings } from './wiki.js';

function outlineOf(text: string, format: Format = 'pwp') {
  return outline({ name: 'Team/Page', format, text }, settings);
}

/** Each link as its line, its readings, and the text that the first one's span covers. */
function linksOf(text: string, format: Format): string[] {
  return outlineOf(text, format).links.map(({ line, readings, tentative }) => {
    const { span } = readings[0];
    const meanings = readings.map(
      ({ spelling, text, anchor }) => `${spelling} ${text}${anchor ? `#${anchor}` : ''}`,
    );
    const typed = span ? text.slice(span.start, span.end) : '(no span)';
    return `${line}: ${meanings.join(' or ')}${tentative ? '?' : ''} <- ${typed}`;
  });
}

describe('links', () => {
  test('in PWP markup', () => {
    const text = [
      '!-- two',
      'lines --! {{Sales}} [[Home#Top|a]]',
      '.[{file|a b.pdf}]',
      '~|| [upload/a%20b.png] || {{Menu}} ||',
      '!-[[Escaped]]-! !--[[Hidden]]--! http://example.com/ [/docs/] [{wp|Wiki}]',
    ].join('\n');
    expect(linksOf(text, 'pwp')).toEqual([
      '2: pwp-name Home#Top <- Home',
      '3: upload-name a b.pdf <- a b.pdf',
      '4: upload-address a%20b.png <- a%20b.png',
      '4: pwp-name Home <- (no span)',
      '4: pwp-name Other <- (no span)',
    ]);
  });

  test('in Markdown', () => {
    const text = [
      '---\na: b\n---',
      '> - [[a|b]] `[[Code]]`',
      '>   [c](../Other.md#top) ![d](pic.png)',
      '',
      '| [e][ref] | <a href="/Home">f</a> |\n|-|-|',
      '',
      '[ref]: <a b.pdf>',
    ].join('\n');
    expect(linksOf(text, 'md')).toEqual([
      '4: markdown-name a or markdown-name b <- a',
      '5: address ../Other.md#top <- ../Other.md',
      '5: address pic.png <- pic.png',
      '10: address a b.pdf <- a b.pdf',
      '7: address /Home <- /Home',
    ]);
  });

  test('to places on the same page', () => {
    const expected = [{ anchor: 'Größe', line: 2 }];
    expect(outlineOf('a\n[[#Größe]]').anchorLinks).toEqual(expected);
    expect(outlineOf('[a](#)\n[b](#Gr%C3%B6%C3%9Fe)', 'md').anchorLinks).toEqual(expected);
  });
});

test('anchors', () => {
  expect(outlineOf('== A +b+\n;Term:c').anchors).toEqual([
    { id: 'A_b', level: 2, text: 'A b' },
    { id: 'Term', level: 0, text: 'Term' },
  ]);
  expect(outlineOf('<a name="Old"></a>', 'md').anchors).toEqual([
    { id: 'Old', level: 0, text: '' },
  ]);
});

test('markers count anywhere, but only on one line', () => {
  expect(outlineOf('%%a%%\n!-- %%toc::0: Start here %% --!\n%%b:\n%% 5%% of 6%%').markers).toEqual([
    { name: 'a', fields: [], isClosed: true, line: 1 },
    { name: 'toc', fields: ['', '0', ' Start here '], isClosed: true, line: 2 },
    { name: 'b', fields: [''], isClosed: false, line: 3 },
  ]);
});

test('undefined names', () => {
  expect(outlineOf('{{Sales}} !-{{a}}-!\n{{b}}\n\n[{c|d}]').undefinedNames).toEqual([
    { kind: 'variable', name: 'b', line: 2 },
    { kind: 'interwiki', name: 'c', line: 4 },
  ]);
});

test('the text is what a reader sees, a block to a line', () => {
  const { text } = outlineOf('= A\n+b+ [[Home|c]] !--d--!\n\n|| e || {{Sales}} ||');
  expect(text).toBe('A\nb c\ne\nBob Smith');
  expect(outlineOf('# A\n*b* <!-- c -->\n```\nd\n```', 'md').text).toBe('A\nb\nd');
});

describe('QuickEdit marks', () => {
  test.each([
    ['pwp', 'a\n!--(+)--!▮\nb !--(+)--!▮'],
    ['pwp', '!-a !--(+)--! !-- (+) --! !-- b !--(+)--!'],
    ['md', '> a !--(+)--!▮\n\n<!--(+)-->▮\n\n- b <!--(+)-->▮'],
    ['md', '`!--(+)--!`\n\n    <!--(+)-->'],
  ] as const)('in %s end where %j shows', (format, marked) => {
    const text = marked.replaceAll('▮', '');
    const ends = [...marked.matchAll(/▮/g)].map(({ index }, before) => index - before);
    expect(quickEditMarks({ name: 'Page', format, text })).toEqual(ends);
  });
});
