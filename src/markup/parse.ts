import { Budget, OverBudget } from './Budget.js';
import { cleanCharacters } from '../text/characters.js';
import { nestTags } from './html/nest-tags.js';
import { MappedText } from './source/MappedText.js';
import { parseMarkdown } from './markdown/parse.js';
import { countLines } from './source/offsets.js';
import { withoutComments } from './pwp/passes/hidden.js';
import { parsePwp } from './pwp/parse.js';
import { element, textNode, type Node, type Parsed } from './tree.js';
import type { MarkupSettings, Source } from './types.js';

/** A page's finished tree, and what was noted on the way to it. */
export interface Document extends Parsed {
  /** The page was over its budget, so that the tree is only a notice and the text as typed. */
  readonly unformatted: boolean;
}

/** The settings for a caller that gives none. */
export const plainSettings: MarkupSettings = {
  toc: false,
  allowedTags: [],
  variables: {},
  interwiki: {},
};

/** Parses a page in either markup. Any text at all gives a document. */
export function parse({ name, format, text }: Source, settings: MarkupSettings): Document {
  const source = new MappedText(cleanCharacters(text));
  const budget = new Budget();
  try {
    budget.spend('line', countLines(text));
    const parsed =
      format === 'pwp' ? parsePwp(source, settings, budget) : parseMarkdown(source, name, budget);
    const nodes = nestTags(parsed.nodes, { showStrayEndTags: format === 'pwp' });
    return { ...parsed, nodes, unformatted: false };
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    return unformatted(format === 'pwp' ? withoutComments(source.text) : source.text);
  }
}

function unformatted(text: string): Document {
  const nodes = [tooMuchMarkup(), element('pre', [textNode(text)])];
  return { nodes, quickEditMarks: [], unformatted: true };
}

/** The notice on a page that is over its budget. */
export function tooMuchMarkup(): Node {
  return element('p', [textNode('This page holds too much markup to format.')], { class: 'error' });
}

/** The offset just after each mark at which QuickEdit inserts text. An escaped mark is none. */
export function quickEditMarks(source: Source): number[] {
  return source.text.includes('!--(+)--') ? parse(source, plainSettings).quickEditMarks : [];
}
