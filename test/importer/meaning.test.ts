// PWP applied its rules to the stored text, in which an entity is no sign of markup, and the browser
// then decoded it. So a page must read as it would with a harmless mark in each entity's place.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { pageText } from '../../src/importer/decoding/old-text.js';
import { plainSettings, render } from '../../src/markup/index.js';

const allowedTags = ['b'];
const runs = { seed: Number(process.env.SEED ?? 2004), numRuns: Number(process.env.RUNS ?? 3000) };

const signs = [...'[]{}|!-+/_^=*#;:,.~<'];
const markup = [
  '[[A]]',
  '[[A|',
  ']]',
  '||',
  '!-',
  '-!',
  '!--',
  '--!',
  '{{v}}',
  "''",
  '<b>',
  '</b>',
  '\n*',
  '\n\n',
];
const plain = ['a', 'Zü', '€', 'Я', '😀', ' ', ' ', '\n', '"', '\\', '& ', '>'];

/** What an author types: markup, words, and signs that are spelled as entities to keep them signs. */
const piece = fc.oneof(
  fc
    .constantFrom(...signs.filter((sign) => sign !== '<'), ...markup, ...plain)
    .map((typed) => ({ typed })),
  fc.constantFrom(...signs, '[[', '||', '!-', '-!', '<b>').map((literal) => ({ literal })),
);
type Piece = { typed: string } | { literal: string };

const entities = (text: string) => Array.from(text, (sign) => `&#${sign.codePointAt(0)};`).join('');

function stored(pieces: Piece[]) {
  const named = { '"': '&quot;', '& ': '&amp; ', '>': '&gt;' };
  const text = pieces.map((each) =>
    'typed' in each ? (named[each.typed] ?? each.typed) : entities(each.literal),
  );
  const slashed = text.join('').replace(/['\\]|&quot;/g, '\\$&');
  return iconv.encode(
    slashed.replace(/[Я😀]/gu, entities).replaceAll('\n', '\r\n'),
    'windows-1252',
  );
}

/** Box-drawing characters, one for each sign. */
const marks = [...signs, 'b', '>'];
const markFor = (sign: string) =>
  sign === '>' ? sign : String.fromCharCode(0x2500 + marks.indexOf(sign));

function seen(text: string) {
  const site = {
    find: () =>
      ({ kind: 'found', reading: 0, href: '/page', recent: false, page: undefined }) as const,
    source: () => undefined,
    subpages: () => [],
    tagHref: () => '',
  };
  return render({ name: 'P', format: 'pwp', text }, { ...plainSettings, allowedTags }, site)
    .html.replace(/[\u2500-\u257f]/g, (mark) =>
      marks[mark.charCodeAt(0) - 0x2500].replace('<', '&lt;'),
    )
    .replace(/ (?:id|href|class="external")(?:="[^"]*")?/g, '')
    .replace(/\s+/g, ' ');
}

test('a reader sees the same text, with the same signs literal and the same signs markup', () => {
  const property = fc.property(fc.array(piece, { maxLength: 14, size: 'max' }), (pieces) => {
    const meant = pieces
      .map((each) => ('typed' in each ? each.typed : Array.from(each.literal, markFor).join('')))
      .join('');
    const { text, isFaithful } = pageText(stored(pieces), allowedTags);
    // No escape can stand in the name of a page or variable. Where that matters, the report says so.
    if (!isFaithful) expect(meant).toMatch(/(?:\[|\{\{)[^]*[\u2500-\u257f]/);
    else expect(seen(text), text).toBe(seen(meant));
  });
  fc.assert(property, runs);
});

test('bytes that no editor would have stored are imported all the same', () => {
  const unit = fc.oneof(
    fc.constantFrom(
      ...signs,
      ...markup,
      '&#',
      '&',
      '&#0;',
      '&#xD800;',
      '&#99999999;',
      '\\',
      '\0',
      '\xff\xfe',
      '91;',
      '\r',
    ),
    fc.string({ maxLength: 2 }),
  );
  const property = fc.property(fc.array(unit, { size: 'medium' }), (parts) => {
    expect(pageText(Buffer.from(parts.join(''), 'latin1'), allowedTags).text).not.toMatch(
      /[\r\uf100-\uf17f]/,
    );
  });
  fc.assert(property, runs);
});

test.each([
  ['&#91;&#91;X&#93;&#93;', '!-[[-!X!-]]-!'],
  ['|| a &#124;&#124; b ||', '|| a !-||-! b ||'],
  ['&lt;b&gt; &lt;i&gt; a &lt; b', '!-<-!b> <i> a < b'],
  ['it&#39;s 3&#43;4 &#91;1&#93;', "it's 3+4 [1]"],
  ['&#42; http://a.org/&#126;me&#95;x', '!-*-! http://a.org/~me_x'],
  ['&#42; !-&#91;&#91;X]]-! !--&#42;--!', '!-*-! !-[[X]]-! !--*--!'],
])('%j becomes %j', (old, text) => {
  expect(pageText(Buffer.from(old), allowedTags)).toEqual({ text, isFaithful: true });
});
