import { readFileSync } from 'node:fs';

import { expect, test } from 'vitest';

import { outline, quickEditMarks, type Source } from '../../src/markup/index.js';
import { elementsOf, textOf } from './dom.js';
import { html, siteOf } from './wiki.js';

const text = readFileSync(
  new URL('../../templates/starter/TextRules.pwp', import.meta.url),
  'utf8',
);
const source: Source = { name: 'TextRules', format: 'pwp', text };
const site = siteOf(['StartPage', 'Sandbox', 'TextRules']);
const page = html(text, 'pwp', { site, variables: {}, interwiki: {} });

test('the starter page on text rules needs nothing that a new wiki lacks', () => {
  expect(page).not.toMatch(/class="(?:missing|error|comment construction)"|<img/);
  expect(quickEditMarks(source)).toEqual([]);

  const { links, anchorLinks, anchors } = outline(source);
  const wanted = [...links.map(({ readings }) => readings[0]), ...anchorLinks];
  expect(anchors.map(({ id }) => id)).toEqual(
    expect.arrayContaining(wanted.flatMap(({ anchor }) => anchor ?? [])),
  );
});

test('each block of source on it is followed by that very source', () => {
  const examples = elementsOf(page)
    .filter(({ tagName }) => tagName === 'pre')
    .map(textOf);
  const shown = examples.filter((example) => text.includes(`-!\n\n${example}\n`));
  // The other three are results that are themselves preformatted.
  expect(shown).toHaveLength(examples.length - 3);
});
