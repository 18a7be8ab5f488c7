/** From HTML, as programs put it on the clipboard, to the tree. No address in it is fetched. */

import { percentDecode } from '../../../links/addresses.js';
import { bareAddressEnd } from '../../content/bare-address.js';
import { markdownTarget, type Address } from '../../content/targets.js';
import { blockTags } from '../../html/vocabulary.js';
import { autolink, linkify } from '../../markdown/inline/autolink.js';
import { MappedText } from '../../source/MappedText.js';
import { element, textNode, type Element, type Node, type Target } from '../../tree.js';
import type { Conversion } from '../model.js';
import { withLists } from './lists.js';
import { dressed, lookIn, type Look } from './look.js';
import { Piece } from './Piece.js';
import { shapes } from './shapes.js';

/** These part their content from what is round them, and do no more. */
const plainBlocks = new Set('body center footer form header main nav fieldset'.split(' '));

/** Windows puts this before the HTML, and some programs hand it on. */
const clipboardHeader = /^Version:\d\.\d\n(?:\w+:.*\n)+/;

const holders: Partial<Record<string, string>> = {
  li: '<ul>',
  tr: '<table>',
  td: '<table><tr>',
  th: '<table><tr>',
};

const googleRedirect = /^https:\/\/www\.google\.com\/url\?(?:[^&]*&)*?q=([^&]+)/;

/** @throws {OverBudget} */
export function pastedNodes(html: string, conversion: Conversion): Node[] {
  const own = html.replace(clipboardHeader, '');
  // A part that was cut out of a list or table may come without that.
  const holder = holders[/^\s*<(li|t[rdh])\b/i.exec(own)?.[1]?.toLowerCase() ?? ''] ?? '';
  const root = Piece.read(holder + own, conversion.budget);
  return nodesIn(root, { tags: [] }, conversion);
}

function nodesIn({ children }: Piece, look: Look, conversion: Conversion): Node[] {
  const nodes = withLists(children).flatMap((child) =>
    typeof child === 'string'
      ? linesOf(child, look, conversion)
      : nodesFor(child, look, conversion),
  );
  return withCodeBlocks(nodes);
}

function linesOf(text: string, look: Look, conversion: Conversion): Node[] {
  if (!look.keepsLines || text.trim() === '') return wordsOf(text, look, conversion);
  return text.split(/(\n+)/).flatMap((part) => {
    if (!part.startsWith('\n')) return wordsOf(part, look, conversion);
    return element(part.length > 1 ? 'div' : 'br');
  });
}

function wordsOf(typed: string, look: Look, { budget }: Conversion): Node[] {
  // Programs keep a space at an element's edge, or several in a row, by making them unbreakable.
  const spaced = typed.replace(/^\u00a0|\u00a0$|\n/g, ' ').replace(/[\u200b\ufeff]/g, '');
  const text = look.tags.includes('code') ? spaced.replaceAll('\u00a0', ' ') : spaced;
  if (look.link || look.tags.includes('code')) return [dressed(textNode(text), look)];
  // Bare addresses would be links if they were typed.
  const nodes = text.split(/(?=\bhttps?:\/\/)/).flatMap((part) => {
    const end = part.startsWith('http') ? (bareAddressEnd(part, 0) ?? 0) : 0;
    const rest = linkify(part.slice(end), budget);
    return end > 0 ? [autolink(part.slice(0, end)), ...rest] : rest;
  });
  return nodes.map((node) => dressed(node, look));
}

function nodesFor(piece: Piece, outer: Look, conversion: Conversion): Node[] {
  const look = lookIn(piece, outer);
  const inside = (each: Piece, more: Partial<Look> = {}): Node[] =>
    nodesIn(each, { ...look, ...more }, conversion);
  for (const shape of shapes) {
    const nodes = shape(piece, inside);
    if (nodes) return nodes;
  }

  const { tag, attributes } = piece;
  switch (tag) {
    case 'br':
      return [element(tag)];
    case 'a':
      return inside(piece, { link: targetOf(piece.attribute('href'), 'link') ?? outer.link });
    case 'img':
      return [dressed(picture(piece, conversion), { ...look, tags: [] })];
    case 'iframe':
    case 'video':
    case 'audio': {
      const source =
        piece.attribute('src') ??
        piece.find((each) => each.tag === 'source')?.attribute('src') ??
        '';
      return /^https?:/.test(source) ? [element('p', [autolink(source)])] : [];
    }
    case 'table': {
      // Mails are laid out in tables, one in another.
      const isLayout = piece.find((each) => /^(?:table|h[12])$/.test(each.tag), 4);
      return table(
        element(tag, inside(piece), { role: isLayout ? 'presentation' : attributes.role }),
      );
    }
    case 'td':
    case 'th': {
      const { colspan, rowspan, align = piece.style('text-align') } = attributes;
      return [element(tag, inside(piece, { isHeavy: tag === 'th' }), { colspan, rowspan, align })];
    }
  }
  const isBlock = !blockTags.has(tag) && /^(?:block|flex|grid)/.test(piece.style('display') ?? '');
  if (plainBlocks.has(tag) || isBlock) return [element('div', inside(piece))];
  const { start, open } = attributes;
  return blockTags.has(tag) ? [element(tag, inside(piece), { start, open })] : inside(piece);
}

/** A place on the page that was copied from is not on this one. */
function targetOf(typed: string | undefined, role: Address['role']): Target | undefined {
  if (!typed || typed.startsWith('#')) return undefined;
  const redirected = googleRedirect.exec(typed)?.[1];
  const value = (redirected ? percentDecode(redirected) : typed).replace(/[\t\n]/g, '');
  return markdownTarget({ value, typed: new MappedText(value).slice(), role });
}

function picture(piece: Piece, { losses }: Conversion): Node {
  const [source = '', alt = ''] = [piece.attribute('src'), piece.attribute('alt')];
  const target = /^(?:file|cid):/i.test(source) ? undefined : targetOf(source, 'image');
  if (target) return { kind: 'image', target, attributes: { alt } };
  losses.add('A picture that has no address on the web is left out. Upload it as a file.');
  return textNode(alt);
}

/** Documents and spreadsheets mark no head, so the first row is taken for it. One cell is only its content. */
function table(node: Element): Node[] {
  const partsOf = ({ children }: Element): Element[] =>
    children.filter((child) => child.kind === 'element');
  const rows = partsOf(node).flatMap((part) => (part.tag === 'tr' ? part : partsOf(part)));
  const [first, second] = rows.filter(({ tag }) => tag === 'tr');
  const cells = first ? partsOf(first) : [];
  if (!first || (!second && cells.length < 2)) {
    const captions = partsOf(node).filter(({ tag }) => tag === 'caption');
    return (first ? [...captions, ...cells] : [node]).map(({ children }) =>
      element('div', children),
    );
  }
  if (node.attributes.role !== 'presentation') {
    first.children = cells.map((cell) =>
      element('th', cell.children.map(lighter), cell.attributes),
    );
  }
  return [node];
}

function lighter(node: Node): Node {
  if (node.kind !== 'element') return node;
  const tag = node.tag === 'strong' ? 'span' : node.tag;
  return element(tag, node.children.map(lighter), node.attributes);
}

/** In a document, code is some paragraphs in a row that are all in a fixed-width font. */
function withCodeBlocks(nodes: readonly Node[]): Node[] {
  const result: Node[] = [];
  let run: { node: Node; line: string }[] = [];
  const endRun = (): void => {
    const text = run.map(({ line }) => line).join('\n');
    if (run.length > 1) result.push({ kind: 'code', language: '', text });
    else if (run[0]) result.push(run[0].node);
    run = [];
  };
  for (const node of nodes) {
    const isLine = node.kind === 'element' && (node.tag === 'p' || node.tag === 'div');
    const line = isLine ? codeIn(node.children, false) : undefined;
    if (line?.trim()) run.push({ node, line: line.trimEnd() });
    else if (run.length === 0 || node.kind !== 'text' || node.text.trim() !== '') {
      endRun();
      result.push(node);
    }
  }
  endRun();
  return result;
}

/** The text of some nodes, if all of it is code. */
function codeIn(nodes: readonly Node[], isCode: boolean): string | undefined {
  let text = '';
  for (const node of nodes) {
    let own = node.kind === 'text' && (isCode || node.text.trim() === '') ? node.text : undefined;
    if (node.kind === 'element' && !blockTags.has(node.tag)) {
      own = node.tag === 'br' ? '\n' : codeIn(node.children, isCode || node.tag === 'code');
    }
    if (own === undefined) return undefined;
    text += own;
  }
  return text;
}
