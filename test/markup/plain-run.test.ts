import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';

import { plainRun } from '../../src/markup/markdown/engine/plain-run.js';
import { madeOf, markdownPieces, search, textPieces } from './arbitraries.js';

test("the faster rule for text reads a page just as markdown-it's own does", () => {
  const original = new MarkdownIt({ html: true });
  const faster = new MarkdownIt({ html: true });
  faster.inline.ruler.at('text', plainRun({ pattern: '(?!)', startAt: () => false }));

  const property = fc.property(madeOf(textPieces, markdownPieces, [...'*_~[]()!\\ ']), (text) => {
    expect(faster.render(text)).toBe(original.render(text));
  });
  fc.assert(property, search);
});
