// An embed or a contents list is typed among words, but is a block. This pass parts the paragraph round
// it. Where no block can stand, as in a heading, it puts something in its place that can.

import { holdsOnlyText } from '../html/nest-tags.js';
import { isBlock } from '../html/vocabulary.js';
import { areBlank, element, linkNode, textNode, type Element, type Node } from '../tree.js';

/** The same nodes, with every block in a place where HTML allows one. */
export function placeBlocks(nodes: readonly Node[], inText = false): Node[] {
  return nodes.flatMap((node) => {
    if (!('children' in node)) return inText ? amongWords(node) : node;
    const isParagraph = node.kind === 'element' && node.tag === 'p';
    node.children = placeBlocks(node.children, inText || (!isParagraph && holdsOnlyText(node)));
    return isParagraph ? parted(node) : node;
  });
}

function amongWords(node: Node): Node {
  switch (node.kind) {
    case 'embed':
      return linkNode(node.target, [textNode(node.label)]);
    case 'code':
    case 'diagram':
      return element('code', [textNode(node.text)]);
    case 'contents':
    case 'subpages':
      return textNode(node.typed);
    default:
      return node;
  }
}

function parted({ children, attributes }: Element): Node[] {
  const blocks: Node[] = [];
  let words: Node[] = [];
  const endParagraph = (): void => {
    const shown = words.filter((node) => node.kind !== 'element' || node.tag !== 'br');
    if (!areBlank(shown)) blocks.push(element('p', words));
    words = [];
  };
  for (const child of children) {
    if (isBlock(child)) endParagraph();
    (isBlock(child) ? blocks : words).push(child);
  }
  endParagraph();

  if (Object.keys(attributes).length === 0) return blocks;
  return [
    element(
      children.some(isBlock) ? 'div' : 'p',
      children.some(isBlock) ? blocks : children,
      attributes,
    ),
  ];
}
