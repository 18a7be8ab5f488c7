import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { outline, retarget, type Format, type Link } from '../../src/markup/index.js';
import { madeOf, markdownPieces, pwpPieces, search, textPieces } from './arbitraries.js';
import { formats, html, settings, siteOf } from './wiki.js';

function rename(text: string, format: Format, from: string, to: string): string {
  const decide = ({ candidates }: Link) => {
    const candidate = candidates.find(({ target }) => target === from);
    return candidate && { candidate, target: to };
  };
  return retarget({ name: 'Page', format, text }, decide, { settings });
}

describe('renaming a page', () => {
  test.each([
    ['pwp', '[[Old]] [[Old#a | b]] [[Older]]', '[[A/New_name]] [[A/New_name#a | b]] [[Older]]'],
    ['pwp', '!-[[Old]]-! !--[[Old]]--! Old', '!-[[Old]]-! !--[[Old]]--! Old'],
    ['md', '[[Old#a]] [[b | Old]] `[[Old]]`', '[[A/New name#a]] [[b | A/New name]] `[[Old]]`'],
    ['md', '[Old](Old.md#a "Old")', '[Old](A/New%20name.md#a "Old")'],
    ['md', '[^<Old]: <a href=Old> [[Old]]', '[^<Old]: <a href=A/New%20name> [[A/New name]]'],
    ['md', '[a](Old.MD)', '[a](A/New%20name)'],
    ['md', '[a](/Old) <a href=Old>', '[a](/A/New%20name) <a href=A/New%20name>'],
    ['md', '[a] [b][a]\n\n[a]: <Old>', '[a] [b][a]\n\n[a]: <A/New%20name>'],
  ] as const)('in %s %j', (format, before, after) => {
    expect(rename(before, format, 'Old', 'A/New name')).toBe(after);
  });

  test('leaves a link that a variable supplies', () => {
    expect(rename('{{Menu}} [[Home]]', 'pwp', 'Home', 'New')).toBe('{{Menu}} [[New]]');
  });

  test('encodes a name that would be read as something else', () => {
    expect(rename('[[Old]]', 'pwp', 'Old', '{{a}}')).toBe('[[%7B%7Ba%7D%7D]]');
    expect(rename('[[Old]]', 'md', 'Old', 'a.png')).toBe('[[a%2Epng]]');
    expect(rename('[[Old]]', 'md', 'Old', '5%.png')).toBe('[[5%25%2Epng]]');
  });
});

test.each([
  ['pwp', '[{file|a.png|b}] [-upload/a.png c]', '[{file|x (1).png|b}] [-upload/x%20%281%29.png c]'],
  ['md', '![b](files/a.png?v=2)', '![b](files/x%20%281%29.png?v=2)'],
] as const)('renaming an upload in %s', (format, before, after) => {
  expect(rename(before, format, 'files/a.png', 'files/x (1).png')).toBe(after);
});

describe('a wiki link to an upload', () => {
  test.each([
    ['md', '[[files/doc.pdf]] [[a|files/doc.pdf]]', '[[files/x y.pdf]] [[a|files/x y.pdf]]'],
    ['pwp', '[[files/doc.pdf]] [[files/doc.pdf a]]', '[[files/x%20y.pdf]] [[files/x%20y.pdf a]]'],
  ] as const)('follows its rename in %s', (format, before, after) => {
    expect(rename(before, format, 'files/doc.pdf', 'files/x y.pdf')).toBe(after);
    const page = html(after, format, { site: siteOf([], ['files/x y.pdf']) });
    expect(page.match(/<a href="\/files\/x%20y.pdf">/g)).toHaveLength(2);
  });

  test('shows a picture from any folder', () => {
    expect(html('[[files/pic.png]]', 'md', { name: 'Team/Page' })).toContain(
      'src="/files/pic.png"',
    );
  });
});

test('a page that moves keeps the targets of its relative links', () => {
  const text = '[a](Home.md) ![b](Team/b.png) [c](Team) [[Home]] [d](/Home) [e](#top)';
  expect(
    retarget({ name: 'Page', format: 'md', text }, () => undefined, { movedTo: 'Team/Page' }),
  ).toBe('[a](../Home.md) ![b](b.png) [c](../Team) [[Home]] [d](/Home) [e](#top)');
});

describe.each(formats)('in any %s page', (format) => {
  const links = ['[[Old]]', '[[Old#a|b]]', '[a](Old)', '[a]( Old.md#b)', '\n[a]: Old\n', 'Old'];
  const pages = madeOf(textPieces, format === 'pwp' ? pwpPieces : markdownPieces, links);
  const count = (text: string, name: string) =>
    outline({ name: 'Page', format, text }, settings).links.filter(({ candidates }) =>
      candidates.some(({ target, span }) => span && target === name),
    ).length;

  test('a rename moves every link, and touches no other byte', () => {
    const property = fc.property(pages, (text) => {
      const renamed = rename(text, format, 'Old', 'Zed');
      expect(renamed.replaceAll('Zed', 'Old')).toBe(text);
      expect(count(renamed, 'Zed')).toBe(count(text, 'Old'));
    });
    fc.assert(property, search);
  });
});
