// Folds markdown-it's flat list of block tokens into a tree. A token tells only its line, and its
// text has lost the marks of the quotes, lists and table round it, so any text that may hold a link
// is aligned with the source to recover exact offsets.

import type { Token } from 'markdown-it';

import type { Fragment } from '../../source/Fragment.js';
import { MappedText } from '../../source/MappedText.js';
import { lineStarts } from '../../source/offsets.js';
import { element, heading, type Node, type Parent } from '../../tree.js';
import { readHtml } from '../blocks/raw-html.js';
import { readTask } from '../blocks/task.js';
import type { Page } from '../page.js';
import { metaOf, type Tree } from './construct.js';
import { inlineNodes } from './inline-nodes.js';

/** Whatever needs offsets starts with one of these, and no mark of a quote, list or table does. */
const needsOffsets = /[[<!]/;

/** Builds the tree for a page's tokens. */
export function blockNodes(tokens: readonly Token[], page: Page): Node[] {
  return new Builder(page).fold(tokens);
}

class Builder implements Tree {
  readonly page: Page;
  siblings: Node[] = [];
  parent: Parent | undefined;
  readonly #outer: { siblings: Node[]; parent: Parent | undefined }[] = [];
  #cursor = 0;
  #skipped = 0;

  constructor(page: Page) {
    this.page = page;
  }

  enter(node: Parent): void {
    this.#outer.push({ siblings: this.siblings, parent: this.parent });
    this.siblings = node.children;
    this.parent = node;
  }

  skipTo(offset: number): void {
    this.#skipped = offset;
  }

  fold(tokens: readonly Token[]): Node[] {
    const starts = lineStarts(this.page.source.text);
    for (const [index, token] of tokens.entries()) {
      if (token.map) this.#cursor = starts[token.map[0]] ?? this.#cursor;
      // The paragraphs of a tight list leave their text directly in the item.
      if (token.hidden) continue;

      const step = metaOf(token)?.step;
      if (step) step(this);
      else if (token.nesting > 0) this.#open(container(token));
      else if (token.nesting < 0) Object.assign(this, this.#outer.pop());
      else if (token.type === 'inline') {
        this.#addPassage(token, tokens[index - 1], tokens[index - 2]);
      } else this.#add(this.#leaves(token));
    }
    return this.siblings;
  }

  /** A token's text, traced to the source. */
  #locate(content: string): Fragment {
    if (!needsOffsets.test(content)) return new MappedText(content).slice();
    const { source } = this.page;
    const { extract, end } = source.align(content, Math.max(this.#cursor, this.#skipped));
    // The cells of a row share its line, so the next one is sought after this one.
    this.#cursor = end;
    return extract.slice();
  }

  #open(node: Parent): void {
    if (node.kind === 'heading') node.offset = this.page.source.origin(this.#cursor);
    this.siblings.push(node);
    this.enter(node);
  }

  #add(nodes: readonly Node[]): void {
    for (const node of nodes) this.siblings.push(node);
  }

  #addPassage({ children, content }: Token, opener?: Token, outer?: Token): void {
    const passage = this.#locate(content);
    const nodes = inlineNodes(children ?? [], passage, this.page, this.parent);
    if (opener?.tag === 'p' && outer?.type === 'list_item_open') {
      readTask(opener.hidden ? this.parent : this.#outer.at(-1)?.parent, passage, nodes);
    }
    this.#add(nodes);
  }

  #leaves({ type, content }: Token): Node[] {
    if (type === 'html_block') return readHtml(this.#locate(content), this.page);
    return [type === 'hr' ? element('hr') : { kind: 'code', language: '', text: content }];
  }
}

function container(token: Token): Parent {
  const { type, tag } = token;
  if (type === 'heading_open') return heading(Number(tag[1]));
  if (type === 'dt_open') return { ...element(tag), hasNoAnchor: true };
  if (!token.attrs) return element(tag);
  const alignment = /center|right/.exec(String(token.attrGet('style')))?.[0];
  return element(tag, [], { class: alignment, start: token.attrGet('start')?.toString() });
}
