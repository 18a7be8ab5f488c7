import { cleanCharacters } from '../text/characters.js';
import { Budget, OverBudget } from './Budget.js';
import { placeBlocks } from './content/loose-blocks.js';
import { noFindings, type Findings } from './findings.js';
import { nestTags } from './html/nest-tags.js';
import { withoutPercentComments } from './markdown/blocks/comment.js';
import { parseMarkdown } from './markdown/parse.js';
import { parsePwp } from './pwp/parse.js';
import { withoutComments } from './pwp/passes/hidden.js';
import { MappedText } from './source/MappedText.js';
import { countLines } from './source/offsets.js';
import { element, textNode, type Node } from './tree.js';
import type { MarkupSettings, Source } from './types.js';

/** A page's finished tree, and what was noted on the way to it. */
export interface Document extends Readonly<Findings> {
  readonly nodes: Node[];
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
export function parse(page: Source, settings: MarkupSettings, budget = new Budget()): Document {
  const isPwp = page.format === 'pwp';
  const source = new MappedText(cleanCharacters(page.text));
  const work = { budget, findings: noFindings() };
  try {
    budget.spend('line', countLines(page.text));
    const flat = isPwp ? parsePwp(source, settings, work) : parseMarkdown(source, page, work);
    const nested = nestTags(flat, { showStrayEndTags: isPwp });
    const nodes = work.findings.hasLooseBlocks ? placeBlocks(nested) : nested;
    return { ...work.findings, nodes, unformatted: false };
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    const text = (isPwp ? withoutComments : withoutPercentComments)(source.text);
    const nodes = [tooMuchMarkup(), element('pre', [textNode(text)])];
    return { ...noFindings(), nodes, unformatted: true };
  }
}

/** The notice on a page that is over its budget. */
export function tooMuchMarkup(): Node {
  return element('p', [textNode('This page holds too much markup to format.')], { class: 'error' });
}

/** The offset just after each mark at which QuickEdit inserts text. An escaped mark is none. */
export function quickEditMarks(source: Source): number[] {
  return source.text.includes('!--(+)--') ? parse(source, plainSettings).quickEditMarks : [];
}
