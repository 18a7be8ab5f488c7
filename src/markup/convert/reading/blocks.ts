/** From the tree to blocks. An element that neither markup knows gives its content. */

import { asLines } from '../../../text/text-file.js';
import { plainText } from '../../content/plain-text.js';
import { isTabSet } from '../../content/tabs.js';
import { isBlock } from '../../html/vocabulary.js';
import { walk, type Element, type Node } from '../../tree.js';
import type { Block, Item, Titled } from '../model.js';
import { aimOf, runsOf, type Reader } from './runs.js';
import { sideOf, tableBlocks } from './table.js';

/** As deep as PWP's callouts go. */
const deepest = 8;

/** The blocks of some nodes. Words that stand loose among them make paragraphs. */
export function blocksOf(nodes: readonly Node[], reader: Reader, depth = 0): Block[] {
  const blocks: Block[] = [];
  let loose: Node[] = [];
  const endParagraph = (): void => {
    const runs = loose.length > 0 ? runsOf(loose, reader) : [];
    const [only] = runs;
    const isFormula = runs.length === 1 && only?.kind === 'maths' && only.isDisplayed;
    if (isFormula) blocks.push({ kind: 'formula', text: only.text });
    else if (only) blocks.push({ kind: 'paragraph', runs });
    loose = [];
  };
  for (const node of nodes) {
    reader.budget.spend('markdownStep');
    if (isBlock(node)) {
      endParagraph();
      for (const block of blocksFor(node, reader, depth)) blocks.push(block);
    } else {
      loose.push(node);
    }
  }
  endParagraph();
  return blocks;
}

function blocksFor(node: Node, reader: Reader, depth: number): Block[] {
  switch (node.kind) {
    case 'heading': {
      const runs = runsOf(node.children, reader);
      return runs.length > 0 ? [{ kind: 'heading', level: node.level, runs }] : [];
    }
    case 'code':
    case 'diagram':
      return [{ ...node, text: asLines(node.text) }];
    case 'contents':
    case 'subpages':
      return [{ kind: node.kind }];
    case 'embed': {
      const { aim } = aimOf(node.target, reader);
      return aim ? [{ kind: 'embed', aim }] : [];
    }
    case 'callout': {
      const { type, fold, children } = node;
      return nested(node.children, reader, depth, () => [
        { kind: 'callout', type, fold, ...titled(children, reader, depth) },
      ]);
    }
    case 'comment':
      if (!node.construction) {
        reader.losses.add('Comments for editors become invisible comments.');
        return [{ kind: 'hidden', text: plainText(node.children).trim() }];
      }
      reader.losses.add('“Under construction” becomes a warning, and an export shows the page.');
      return [
        {
          ...{ kind: 'callout', type: 'warning', fold: undefined },
          ...{ title: [], blocks: blocksOf(node.children, reader, depth) },
        },
      ];
    case 'element':
      return elementBlocks(node, reader, depth);
    default:
      return [];
  }
}

function elementBlocks(node: Element, reader: Reader, depth: number): Block[] {
  const { tag, attributes, children } = node;
  const within = (make: () => Block[]): Block[] => nested(children, reader, depth, make);
  const parts = children.filter((child) => child.kind === 'element');
  switch (tag) {
    case 'hr':
      return [{ kind: 'rule' }];
    case 'pre':
      return [preformatted(children, reader)];
    case 'table':
      return tableBlocks(node, reader, (nodes) => blocksOf(nodes, reader, depth));
    case 'blockquote':
      return within(() => {
        const blocks = blocksOf(children, reader, depth + 1);
        return blocks.length > 0 ? [{ kind: 'quote', blocks }] : [];
      });
    case 'ul':
    case 'ol':
      return within(() => {
        const first = /^\d{1,8}$/.test(attributes.start ?? '') ? Number(attributes.start) : 1;
        const items = itemNodes(children).map((nodes) => itemOf(nodes, reader, depth));
        const start = tag === 'ol' ? first : undefined;
        return items.length > 0 ? [{ kind: 'list', start, items }] : [];
      });
    case 'dl':
      return within(() => [{ kind: 'terms', terms: termsOf(parts, reader, depth) }]);
    case 'details':
      return within(() => {
        const summary = parts.find((part) => part.tag === 'summary');
        const content = [summary, ...children.filter((child) => child !== summary)];
        const fold = attributes.open === undefined ? 'closed' : 'open';
        return [{ kind: 'callout', type: 'details', fold, ...titled(content, reader, depth) }];
      });
  }
  if (isTabSet(node)) {
    return within(() => [
      { kind: 'tabs', tabs: parts.map((tab) => titled(tab.children, reader, depth)) },
    ]);
  }
  const side = sideOf(node);
  if (!side) return blocksOf(children, reader, depth);
  return within(() => [{ kind: 'aligned', side, blocks: blocksOf(children, reader, depth + 1) }]);
}

function nested(
  children: readonly Node[],
  reader: Reader,
  depth: number,
  make: () => Block[],
): Block[] {
  if (depth < deepest) return make();
  reader.losses.add(`What is nested over ${deepest} levels deep stays at that level.`);
  return blocksOf(children, reader, depth);
}

function titled(
  [first, ...rest]: readonly (Node | undefined)[],
  reader: Reader,
  depth: number,
): Titled {
  return {
    title: first && 'children' in first ? runsOf(first.children, reader) : [],
    blocks: blocksOf(
      rest.filter((node) => node !== undefined),
      reader,
      depth + 1,
    ),
  };
}

function termsOf(parts: readonly Element[], reader: Reader, depth: number): Titled[] {
  return parts.flatMap((part, at) => {
    const next = parts[at + 1];
    if (part.tag === 'dt') {
      return titled([part, ...(next?.tag === 'dd' ? next.children : [])], reader, depth);
    }
    return parts[at - 1]?.tag === 'dt' ? [] : titled([undefined, ...part.children], reader, depth);
  });
}

/** What stands between items, as a nested list often does, belongs to the one before. */
function itemNodes(children: readonly Node[]): Node[][] {
  const items: Node[][] = [];
  for (const child of children) {
    const last = items.at(-1);
    if (child.kind === 'element' && child.tag === 'li') items.push([...child.children]);
    else if (child.kind === 'text' && child.text.trim() === '') continue;
    else if (last) last.push(child);
    else items.push([child]);
  }
  return items;
}

function itemOf(nodes: readonly Node[], reader: Reader, depth: number): Item {
  const [first, ...rest] = nodes;
  const isParagraph = first?.kind === 'element' && first.tag === 'p';
  const [box, ...after] = isParagraph ? first.children : nodes;
  if (box?.kind !== 'element' || box.tag !== 'input') {
    return { isDone: undefined, blocks: blocksOf(nodes, reader, depth + 1) };
  }
  const content = isParagraph ? [{ ...first, children: after }, ...rest] : after;
  return {
    isDone: box.attributes.checked !== undefined,
    blocks: blocksOf(content, reader, depth + 1),
  };
}

function preformatted(children: readonly Node[], { losses }: Reader): Block {
  walk(children, (node) => {
    if (node.kind === 'text' || (node.kind === 'element' && node.tag === 'code')) return;
    losses.add('Links and emphasis in preformatted lines become plain code.');
  });
  return { kind: 'code', language: '', text: asLines(plainText(children)) };
}
