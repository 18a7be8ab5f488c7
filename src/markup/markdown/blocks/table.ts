// GitHub's tables end a cell at any bar, even that of `[[Page|label]]`, and drop the cells that a row
// then has too many. So the table's rule is shown a text in which those bars are masked.

import type { StateBlock } from 'markdown-it';

import type { Construct } from '../engine/construct.js';
import { libraryRule, type LibraryRule } from '../engine/lines.js';

const mask = '\uFDD1';
const wikiLink = /\[\[[^[\]\n`]+\]\]/g;

const maskedTexts = new WeakMap<StateBlock, string>();

/** A table whose cells may hold wiki links with labels. */
export const table: Construct = {
  plugin(md) {
    const readTable = libraryRule(md, 'table');
    const rule: LibraryRule = (state, line, endLine, silent) => {
      const { src, tokens } = state;
      // The row beneath the head starts with one of these.
      const next = src.charAt((state.bMarks[line + 1] ?? 0) + (state.tShift[line + 1] ?? 0));
      if (next !== '|' && next !== '-' && next !== ':') return false;

      const first = tokens.length;
      state.src = maskedText(state);
      const isTable = readTable(state, line, endLine, silent);
      state.src = src;
      for (const token of tokens.slice(first)) token.content = token.content.replaceAll(mask, '|');
      return isTable;
    };
    md.block.ruler.at('table', rule, { alt: ['paragraph', 'reference'] });
  },
};

function maskedText(state: StateBlock): string {
  const masked =
    maskedTexts.get(state) ??
    state.src.replace(wikiLink, (link) => link.replace(/(?<!\\)\|/g, mask));
  maskedTexts.set(state, masked);
  return masked;
}
