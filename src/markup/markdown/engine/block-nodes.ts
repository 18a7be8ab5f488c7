// Folds markdown-it's flat list of block tokens into a tree. A token tells only its line, and its
// text has lost the marks of the quotes, lists and table round it, so any text that may hold a link
// is aligned with the source to recover exact offsets.

import type { Token } from 'markdown-it';

import type { Fragment } from '../../source/Fragment.js';
import { MappedText } from '../../source/MappedText.js';
import { lineStarts } from '../../source/offsets.js';
import { element, heading, type Node, type Parent } from '../../tree.js';
import { noteStart } from '../blocks/footnote.js';
import { inlineNodes } from './inline-nodes.js';
import { readMark } from '../blocks/task.js';
import type { Page } from '../page.js';
import { readHtml } from '../blocks/raw-html.js';

/** Whatever needs offsets starts with one of these, and no mark of a quote, list or table does. */
const needsOffsets = /[[<!]/;

const markable = new Set(['list_item_open', 'blockquote_open']);

/** Builds the tree for a page's tokens. */
export function blockNodes(tokens: readonly Token[], page: Page): Node[] {
  const starts = lineStarts(page.source.text);
  const root: Node[] = [];
  const open: Parent[] = [];
  let cursor = 0;
  /** A footnote's `[^a]:` is the one mark of a container that looks like text. */
  let afterNoteMark = 0;

  function locate({ content }: Token): Fragment {
    if (!needsOffsets.test(content)) return new MappedText(content).slice();
    const passage = page.source.align(content, Math.max(cursor, afterNoteMark));
    // The cells of a row share its line, so the next one is sought after this one.
    cursor = passage.origin(content.length);
    return passage.slice();
  }

  for (const [index, token] of tokens.entries()) {
    if (token.map) cursor = starts[token.map[0]] ?? cursor;
    // The paragraphs of a tight list leave their text directly in the item.
    if (token.hidden) continue;

    const siblings = open.at(-1)?.children ?? root;
    if (token.type === 'footnote_open') {
      afterNoteMark = noteStart(token);
      open.push(page.footnotes.define(token.info));
    } else if (token.nesting > 0) {
      const node = container(token);
      siblings.push(node);
      open.push(node);
    } else if (token.nesting < 0) {
      open.pop();
    } else if (token.type === 'inline') {
      const nodes = inlineNodes(token.children ?? [], locate(token), page);
      const paragraph = tokens[index - 1];
      if (paragraph?.tag === 'p' && markable.has(tokens[index - 2]?.type ?? '')) {
        const block = open.at(paragraph.hidden ? -1 : -2);
        if (block?.kind === 'element') readMark(block, token.content, nodes);
      }
      for (const node of nodes) siblings.push(node);
    } else if (token.type === 'html_block') {
      for (const node of readHtml(locate(token), page)) siblings.push(node);
    } else {
      siblings.push(token.type === 'hr' ? element('hr') : code(token));
    }
  }
  return [...root, ...page.footnotes.finish()];
}

function container(token: Token): Parent {
  const { type, tag } = token;
  if (type === 'heading_open') return heading(Number(tag[1]));
  if (!token.attrs) return element(tag);
  const alignment = /center|right/.exec(String(token.attrGet('style')))?.[0];
  return element(tag, [], { class: alignment, start: token.attrGet('start')?.toString() });
}

function code({ info, content }: Token): Node {
  return { kind: 'code', language: /[^\s,{]+/.exec(info)?.[0] ?? '', text: content };
}
