import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pageText } from '../../src/importer/decoding/old-text.js';
import { latin1 } from './installation.js';

const typedText = (stored: Buffer) => pageText(stored).text;

test.each([
  [String.raw`\&quot;it\'s\&quot; C:\\x`, String.raw`"it's" C:\x`],
  [String.raw`\\\\server\\\'`, String.raw`\\server\'`],
  [String.raw`C:\temp`, String.raw`C:\temp`],
  ['&lt;b&gt; a &amp; b &amp;lt;', '<b> a & b &lt;'],
  ['&#92;&#92; ?a=1&copy=2 &nosuch;', String.raw`\\ ?a=1&copy=2 &nosuch;`],
  ['Gr\xfc\xdfe \x80 \x93x\x94 &#1071;', 'Grüße € “x” Я'],
  ['Gr\xc3\xbc\xc3\x9fe', 'Grüße'],
  ['&#55357;&#56832; &#128512;', '😀 😀'],
  ['a\r\nb\rc\n', 'a\nb\nc\n'],
])('%j was typed as %j', (stored, typed) => {
  expect(typedText(latin1(stored))).toBe(typed);
});

test('whatever is typed and stored as PWP stores it comes back', () => {
  const unit = fc.constantFrom(...'\\\'"<>& x0\nüЯ😀');
  const entities = { '<': '&lt;', '>': '&gt;', '"': '&quot;', '& ': '&amp; ' };
  const property = fc.property(fc.string({ unit, size: 'medium' }), fc.boolean(), (typed, utf8) => {
    const stored = typed.replace(/['"\\]/g, '\\$&').replace(/[<>"]|& /g, (x) => entities[x]);
    const narrow = stored.replace(/[Я😀]/gu, (x) => `&#${x.codePointAt(0)};`);
    expect(typedText(utf8 ? Buffer.from(stored) : latin1(narrow))).toBe(typed);
  });
  fc.assert(property, { seed: 2004, numRuns: 500 });
});
