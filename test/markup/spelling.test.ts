import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { escapeText, outline, pageLink, uploadLink } from '../../src/markup/index.js';
import { madeOf, markdownPieces, pwpPieces, search } from './arbitraries.js';
import { attribute, elementsOf, textOf } from './dom.js';
import { encode, formats, html, siteOf } from './wiki.js';

const anyText = madeOf(['a', 'é', '1', ' ', '-', '.'], pwpPieces, markdownPieces)
  .map((text) => text.replaceAll('\n', ' '))
  .filter((text) => text !== '');

/** One or two segments. Git allows anything in them, short of what a path cannot hold. */
const anyName = fc
  .array(
    anyText
      .map((text) => text.replaceAll('/', '').slice(0, 12))
      .filter((part) => /^[^.]/.test(part)),
    { minLength: 1, maxLength: 2 },
  )
  .map((parts) => parts.join('/'));

/** Each place where words may stand, with the tag that then holds them. */
const places = {
  pwp: { p: '▮', h2: '== ▮', li: '*▮', dt: ';▮:a', td: '||▮||', strong: '+▮+' },
  md: { p: '▮', h2: '## ▮', li: '- ▮', th: '|▮|\n|-|' },
};

describe.each(formats)('in %s', (format) => {
  const on = { name: 'Team/Page', format };
  const anyPlace = fc.constantFrom(...Object.entries(places[format]));

  test('escaped text reads as itself, and is no marker', () => {
    const property = fc.property(anyText, anyPlace, (text, [tag, place]) => {
      const page = `${place.split('▮').join(escapeText(text, format))}\n\nz !--b--!`;
      const holder = elementsOf(html(page, format)).find(({ tagName }) => tagName === tag);
      expect(holder && textOf(holder)).toBe(text);
      expect(holder && elementsOf(holder).length).toBe(tag === 'h2' ? 1 : 0);
      expect(outline({ ...on, text: page }).markers).toEqual([]);
    });
    fc.assert(property, search);
  });

  test('a link reaches any page or upload, and shows its label', () => {
    const anyLabel = fc.option(anyText, { nil: undefined });
    const property = fc.property(anyName, anyLabel, anyPlace, (name, label, [, place]) => {
      const site = siteOf([`${name}.pwp`, `files/${name}`]);
      for (const [link, destination] of [
        [pageLink(name, on, label), `/wiki/${encode(name)}`],
        [uploadLink(name, on, label), `/files/${encode(name)}`],
      ] as const) {
        const page = html(`${place.split('▮').join(link)}\n\n-! \``, format, { ...on, site });
        const found = elementsOf(page).find(({ tagName }) => tagName === 'a');
        expect(found && [attribute(found, 'href'), textOf(found)]).toEqual([
          destination,
          label ?? name,
        ]);
      }
    });
    fc.assert(property, search);
  });

  test('line breaks become spaces, and plain words stay as they are', () => {
    expect(escapeText('Plans for\r\nMay, 2004-05', format)).toBe('Plans for May, 2004-05');
  });
});

test.each([
  ['pwp', 'Home', undefined, '[[Home]]'],
  ['pwp', 'Two words', undefined, '[[Two_words|Two words]]'],
  ['pwp', '2004-05-01', '1', '[[2004-05-01|1]]'],
  ['md', 'Two words', undefined, '[[Two words]]'],
  ['md', '2004-05-01', '1', '[1](../2004-05-01)'],
] as const)('a %s link to %s is spelled as an author would', (format, name, label, link) => {
  expect(pageLink(name, { name: 'Team/Page', format }, label)).toBe(link);
});
