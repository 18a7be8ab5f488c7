import type { MarkdownIt } from 'markdown-it';

import type { Origin } from '../../links/references.js';
import { markdownTarget } from '../content/targets.js';
import type { Work } from '../findings.js';
import { safeTags } from '../html/vocabulary.js';
import type { MappedText } from '../source/MappedText.js';
import type { Node } from '../tree.js';
import { hideComments } from './blocks/comment.js';
import { readFrontMatter } from './blocks/front-matter.js';
import { withMarksApplied } from './blocks/marks.js';
import { constructs } from './constructs.js';
import { blockNodes } from './engine/block-nodes.js';
import { makeTokenizer } from './engine/tokenizer.js';
import { Footnotes } from './Footnotes.js';
import type { Page } from './page.js';

/** Made for the first Markdown page, so that a start need not wait for the library. */
let tokenizer: MarkdownIt | undefined;

/** Parses Markdown. markdown-it reads the syntax, and we build the tree. */
export function parseMarkdown(typed: MappedText, { flavour }: Origin, work: Work): Node[] {
  const { budget, findings } = work;
  tokenizer ??= makeTokenizer(constructs);
  const { nodes: top, body } = readFrontMatter(typed, flavour, work);
  const page: Page = {
    budget,
    findings,
    flavour,
    source: hideComments(body, tokenizer, work),
    html: { tags: safeTags, budget, target: markdownTarget },
    footnotes: new Footnotes(),
    marks: new Map(),
  };
  const blocks = blockNodes(tokenizer.parse(page.source.text, { budget }), page);
  return withMarksApplied(top.concat(blocks, page.footnotes.finish()), page.marks);
}
