import type { StateBlock } from 'markdown-it';

import { decodeEntities } from '../../../text/characters.js';
import type { Fragment } from '../../source/Fragment.js';
import { readTag } from '../../html/read-tag.js';
import { textNode, type Node } from '../../tree.js';
import { chargeForLine } from '../engine/meter.js';
import type { Page } from '../page.js';

const quickEditComment = '<!--(+)-->';

/** Splits raw HTML into tags and text. Comments go, and a tag that is not allowed is text. */
export function readHtml(html: Fragment, page: Page): Node[] {
  const { text } = html;
  const lastCommentEnd = text.lastIndexOf('-->');
  const nodes: Node[] = [];
  let done = 0;

  function skip(start: number, end: number): void {
    if (start > done) nodes.push(textNode(decodeEntities(text.slice(done, start))));
    done = end;
  }

  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', Math.max(done, at + 1))) {
    page.html.budget.spend('markdownStep');
    if (text.startsWith('<!--', at) && at + 2 <= lastCommentEnd) {
      skip(at, text.indexOf('-->', at + 2) + 3);
      if (text.startsWith(quickEditComment, at)) noteQuickEditMark(html.slice(at, done), page);
      continue;
    }
    const tag = readTag(html, at, page.html);
    if (!tag) continue;
    skip(at, tag.end);
    nodes.push(tag.node);
  }
  skip(text.length, text.length);
  return nodes;
}

/**
 * A block rule that lets an HTML block run on to the end of a comment that it opened. CommonMark
 * ends the block at an empty line, and counts on the browser to go on hiding what follows.
 */
export function restOfComment(state: StateBlock, line: number, endLine: number): boolean {
  const block = state.tokens.at(-1);
  if (block?.type !== 'html_block') return false;
  const opener = block.content.lastIndexOf('<!--');
  if (opener < 0 || block.content.includes('-->', opener + 2)) return false;

  for (let last = line; last < endLine; last++) {
    const text = state.src.slice(state.bMarks[last], state.eMarks[last]);
    chargeForLine(state, last);
    if (!text.includes('-->') || text.includes('<!--', text.lastIndexOf('-->'))) continue;
    state.line = last + 1;
    block.content += state.getLines(line, state.line, 0, true);
    return true;
  }
  return false;
}

/** Records where a QuickEdit mark ends in the source. */
export function noteQuickEditMark(mark: Fragment, { quickEditMarks }: Page): void {
  quickEditMarks.push(mark.origin + mark.text.length);
}
