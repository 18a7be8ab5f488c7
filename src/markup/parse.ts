import { assignAnchors } from './anchors.js';
import { Budget, OverBudget } from './Budget.js';
import { cleanCharacters } from './characters.js';
import { nestTags } from './html/nest-tags.js';
import { MappedText } from './MappedText.js';
import { parseMarkdown } from './markdown/parse.js';
import { withoutComments } from './pwp/hidden.js';
import { parsePwp } from './pwp/parse.js';
import { element, textNode, type Parsed } from './tree.js';
import type { Anchor, MarkupSettings, Source } from './types.js';

/** A page's finished tree, and what was noted on the way to it. */
export interface Document extends Parsed {
  readonly anchors: Anchor[];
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
    const parsed =
      format === 'pwp' ? parsePwp(source, settings, budget) : parseMarkdown(source, name, budget);
    const nodes = nestTags(parsed.nodes, { showStrayEndTags: format === 'pwp' });
    return { ...parsed, nodes, anchors: assignAnchors(nodes, format) };
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    return unformatted(format === 'pwp' ? withoutComments(source.text) : source.text);
  }
}

function unformatted(text: string): Document {
  const notice = textNode('This page holds too much markup to format, so it is shown as typed.');
  const nodes = [element('p', [notice], { class: 'error' }), element('pre', [textNode(text)])];
  return { nodes, anchors: [], quickEditMarks: [] };
}

/** The offset just after each mark at which QuickEdit inserts text. An escaped mark is none. */
export function quickEditMarks(source: Source): number[] {
  return source.text.includes('!--(+)--') ? parse(source, plainSettings).quickEditMarks : [];
}
