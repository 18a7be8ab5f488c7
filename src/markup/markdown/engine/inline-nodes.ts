/** Folds the inline tokens of one passage into nodes. */

import type { Token } from 'markdown-it';

import type { Fragment } from '../../source/Fragment.js';
import { element, textNode, type Node, type Parent } from '../../tree.js';
import { readHtml } from '../blocks/raw-html.js';
import { linkify } from '../inline/autolink.js';
import { imageNode, openedLink } from '../inline/link.js';
import type { Page } from '../page.js';
import { metaOf } from './construct.js';
import { maxDepth, offsetOf } from './meter.js';

const codeTag = /^<(\/?)(?:code|kbd|samp|tt|pre)\b/i;

/** Builds the nodes for the inline tokens that markdown-it made of a block's passage. */
export function inlineNodes(
  tokens: readonly Token[],
  passage: Fragment,
  page: Page,
  block: Parent | undefined,
): Node[] {
  const root: Node[] = [];
  /** Has a gap for each opener that made no node, whose markers then stay text. */
  const open: (Parent | undefined)[] = [];
  const outer: Node[][] = [];
  let siblings = root;
  let inLink = false;
  let inCode = false;

  function leaves(token: Token): Node[] {
    const { type, content } = token;
    if (type === 'text') return inLink ? [textNode(content)] : linkify(content, page.budget);
    if (type === 'softbreak') return [textNode('\n')];
    if (type === 'hardbreak') return [element('br'), textNode('\n')];
    if (type === 'code_inline') return [element('code', [textNode(content)])];
    if (type === 'image') return [imageNode(token, passage, page)];

    const typed = passage.slice(offsetOf(token), offsetOf(token) + content.length);
    if (type === 'html_inline') {
      const slash = codeTag.exec(content)?.[1];
      if (slash !== undefined) inCode = slash === '';
      return readHtml(typed, page);
    }
    const place = { page, typed, siblings, block, isLast: token === tokens.at(-1), inCode };
    return metaOf(token)?.build?.(place) ?? [textNode(content)];
  }

  function opened(token: Token): Parent | undefined {
    const ours = metaOf(token)?.open;
    if (ours) return ours(page, siblings);
    let node: Parent | undefined;
    if (token.type === 'link_open') node = openedLink(token, passage, page);
    else if (open.length < maxDepth) node = element(token.tag === 's' ? 'del' : token.tag);
    siblings.push(node ?? textNode(token.markup));
    return node;
  }

  for (const token of tokens) {
    if (token.tag === 'a') inLink = token.nesting > 0;
    if (token.nesting > 0) {
      const node = opened(token);
      open.push(node);
      if (!node) continue;
      outer.push(siblings);
      siblings = node.children;
    } else if (token.nesting < 0) {
      if (open.pop()) siblings = outer.pop() ?? root;
      else siblings.push(textNode(token.markup));
    } else {
      for (const node of leaves(token)) siblings.push(node);
    }
  }
  return root;
}
