/** HTML among Markdown. */

import type { StateBlock } from 'markdown-it';

import { decodeEntities } from '../../../text/characters.js';
import { readTag } from '../../html/read-tag.js';
import type { Fragment } from '../../source/Fragment.js';
import { textNode, type Node } from '../../tree.js';
import type { Construct } from '../engine/construct.js';
import { indentOfBody, readIndentedBody } from '../engine/lines.js';
import { chargeForLine } from '../engine/meter.js';
import { noteQuickEditMark } from '../inline/quick-edit.js';
import type { Page } from '../page.js';
import { readRefusedTag } from './refused-html.js';

const quickEditComment = '<!--(+)-->';

/** CommonMark reads HTML blocks. Ours also end at a tag that says that Markdown follows, as in MkDocs. */
export const rawHtml: Construct = {
  block: {
    starts: '<',
    pattern: /^<[a-z]+(?=[^<>]*\smarkdown\b(?!=["']?0))[^<>]*>$/,
    read([tag], at) {
      const { state, line, silent } = at;
      if (silent) return true;
      const token = state.push('html_block', '', 0);
      token.map = [line, line + 1];
      token.content = tag;
      state.line = line + 1;
      // Python-Markdown would not take indented content for code.
      if (!state.isEmpty(line + 1) && indentOfBody(at) === 4) readIndentedBody(at);
      return true;
    },
  },
  plugin: (md) => md.block.ruler.before('constructs', 'rest_of_comment', restOfComment),
};

/** Splits raw HTML into tags and text. Comments go, and a tag of no known name is text. */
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
    page.budget.spend('markdownStep');
    if (text.startsWith('<!--', at) && at + 2 <= lastCommentEnd) {
      skip(at, text.indexOf('-->', at + 2) + 3);
      const comment = html.slice(at, done);
      if (comment.text === quickEditComment) noteQuickEditMark(comment, page.findings);
      else page.findings.comments.push({ text: comment.text.slice(4, -3), offset: comment.origin });
      continue;
    }
    const tag = readTag(html, at, page.html) ?? readRefusedTag(text, at, page);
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
function restOfComment(state: StateBlock, line: number, endLine: number): boolean {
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
