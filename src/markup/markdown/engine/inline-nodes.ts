import type { Token } from 'markdown-it';

import type { Fragment } from '../../source/Fragment.js';
import { markdownTarget, type Address } from '../../content/targets.js';
import { element, linkNode, textNode, type Node, type Parent, type Target } from '../../tree.js';
import { autolink, linkify } from '../inline/autolink.js';
import { readDestination } from './destinations.js';
import { maxDepth, offsetOf } from './meter.js';
import type { Page } from '../page.js';
import { noteQuickEditMark, readHtml } from '../blocks/raw-html.js';
import { wikiLinkNode } from '../inline/wiki-link.js';

/** Builds the nodes for the inline tokens that markdown-it made of a passage. */
export function inlineNodes(tokens: readonly Token[], passage: Fragment, page: Page): Node[] {
  const root: Node[] = [];
  /** Has a gap for each opener that made no node, whose markers then stay text. */
  const open: (Parent | undefined)[] = [];
  const outer: Node[][] = [];
  let siblings = root;
  let inLink = false;

  for (const token of tokens) {
    if (token.tag === 'a') inLink = token.nesting > 0;
    if (token.nesting > 0) {
      const node =
        token.tag === 'a' || open.length < maxDepth ? opened(token, passage, page) : undefined;
      open.push(node);
      siblings.push(node ?? textNode(token.markup));
      if (!node) continue;
      outer.push(siblings);
      siblings = node.children;
    } else if (token.nesting < 0) {
      if (open.pop()) siblings = outer.pop() ?? root;
      else siblings.push(textNode(token.markup));
    } else if (token.type === 'text' && !inLink) {
      for (const node of linkify(token.content, page.html.budget)) siblings.push(node);
    } else {
      for (const node of leaves(token, passage, page)) siblings.push(node);
    }
  }
  return root;
}

function opened(token: Token, passage: Fragment, page: Page): Parent | undefined {
  if (token.type !== 'link_open') return element(token.tag === 's' ? 'del' : token.tag);
  const target = targetOf(token, 'link', passage, page);
  return target && linkNode(target, [], { title: titleOf(token) });
}

function leaves(token: Token, passage: Fragment, page: Page): Node[] {
  const { type, content } = token;
  const typed = (): Fragment => passage.slice(offsetOf(token), offsetOf(token) + content.length);
  switch (type) {
    case 'softbreak':
      return [textNode('\n')];
    case 'hardbreak':
      return [element('br'), textNode('\n')];
    case 'code_inline':
      return [element('code', [textNode(content)])];
    case 'html_inline':
      return readHtml(typed(), page);
    case 'bare_address':
      return [autolink(content)];
    case 'wiki_link':
      return [wikiLinkNode(typed(), page.name)];
    case 'footnote_reference':
      return [page.footnotes.refer(token.info)];
    case 'quick_edit_mark':
      noteQuickEditMark(typed(), page);
      return [];
    case 'image': {
      const target = targetOf(token, 'image', passage, page);
      const attributes = { alt: altText(token), title: titleOf(token) };
      return [target ? { kind: 'image', target, attributes } : textNode(content)];
    }
    default:
      return [textNode(content)];
  }
}

function targetOf(
  token: Token,
  role: Address['role'],
  passage: Fragment,
  page: Page,
): Target | undefined {
  const href = String(token.attrGet(role === 'link' ? 'href' : 'src'));
  const byReference = token.meta?.label !== undefined;
  if (byReference) {
    page.html.budget.spend('repeatedCharacter', href.length + (titleOf(token)?.length ?? 0));
  }

  const { address, start, end, spaced } = readDestination(href);
  const typed = (byReference ? page.source : passage).slice(start, end);
  const target = markdownTarget({ value: address, typed, role }, page.name);
  if (!spaced || target?.kind !== 'wiki') return target;
  const before = role === 'link' ? '[' : '![';
  return { ...target, fallback: { kind: 'text', before, after: `](${address})` } };
}

function titleOf(token: Token): string | undefined {
  return token.attrGet('title')?.toString();
}

function altText({ type, children, content }: Token): string {
  if (type === 'image') return (children ?? []).map(altText).join('');
  if (type === 'quick_edit_mark' || type === 'html_inline') return '';
  return type.endsWith('break') ? '\n' : content;
}
