import { createRequire } from 'node:module';

import type { default as MarkdownItClass, MarkdownIt, StateInline } from 'markdown-it';

import type { Budget } from '../Budget.js';
import { safeTags } from '../html/vocabulary.js';
import type { MappedText } from '../source/MappedText.js';
import { quickEditMark } from '../pwp/passes/hidden.js';
import { markdownTarget } from '../content/targets.js';
import type { Parsed } from '../tree.js';
import { bareAddress, keepEscapesApart } from './inline/autolink.js';
import { blockNodes } from './engine/block-nodes.js';
import { destinations } from './engine/destinations.js';
import { footnoteRules } from './blocks/footnote.js';
import { Footnotes } from './Footnotes.js';
import { blankFrontMatter } from './blocks/front-matter.js';
import { meter } from './engine/meter.js';
import type { Page } from './page.js';
import { plainRun } from './engine/plain-run.js';
import { restOfComment } from './blocks/raw-html.js';
import { wikiLink } from './inline/wiki-link.js';

let tokenizer: MarkdownIt | undefined;

/** Parses the Markdown page `name`. markdown-it reads the syntax, and we build the tree. */
export function parseMarkdown(source: MappedText, name: string, budget: Budget): Parsed {
  const page: Page = {
    name,
    source,
    html: { tags: safeTags, budget, target: (address) => markdownTarget(address, name) },
    footnotes: new Footnotes(),
    quickEditMarks: [],
  };
  tokenizer ??= makeTokenizer();
  const nodes = blockNodes(tokenizer.parse(blankFrontMatter(source.text), { budget }), page);
  return { nodes, quickEditMarks: page.quickEditMarks };
}

/** The library is loaded with the first Markdown page, so that a start need not wait for it. */
function makeTokenizer(): MarkdownIt {
  const Tokenizer = createRequire(import.meta.url)('markdown-it') as typeof MarkdownItClass;
  const made = new Tokenizer({ html: true }).use(meter).use(destinations).use(footnoteRules);
  made.block.ruler.before('table', 'rest_of_comment', restOfComment);
  made.core.ruler.before('text_join', 'escaped_addresses', keepEscapesApart);
  made.inline.ruler.at('text', plainRun);
  made.inline.ruler.before('linkify', 'bare_address', bareAddress);
  made.inline.ruler.before('link', 'wiki_link', wikiLink);
  made.inline.ruler.before('link', 'quick_edit_mark', quickEdit);
  return made;
}

/** An inline rule for PWP's own QuickEdit mark, which works in both markups. */
function quickEdit(state: StateInline, silent: boolean): boolean {
  if (!state.src.startsWith(quickEditMark, state.pos)) return false;
  if (!silent) state.push('quick_edit_mark', '', 0).content = quickEditMark;
  state.pos += quickEditMark.length;
  return true;
}
