// The parsers leave an author's tags flat, as siblings of the text between them. This pass pairs
// them. Block tags are first lifted out of their paragraphs, so that a <div> can span several.

import { areBlank, element, type Node, type Parent } from '../tree.js';
import { OpenTags } from './OpenTags.js';
import { blockTags, isBlock, textBlockTags } from './vocabulary.js';

/** A tag that would nest deeper than this shows as text. */
const maxDepth = 64;

interface Place {
  readonly showStrayEndTags: boolean;
  readonly depth?: number;
  /** Inside something that can hold no block. */
  readonly inText?: boolean;
}

/** Turns the tags in a tree into well-nested elements. */
export function nestTags(nodes: Node[], place: Place): Node[] {
  if (!nodes.some(holdsTag)) return nodes;
  const { showStrayEndTags, depth = 0, inText = false } = place;

  const open = new OpenTags();
  for (const node of nodes.flatMap(liftBlockTags)) {
    if (node.kind !== 'tag') {
      open.add(node);
      if (!('children' in node)) continue;
      node.children = nestTags(node.children, {
        showStrayEndTags,
        depth: depth + open.depth + 1,
        inText: inText || holdsOnlyText(node),
      });
    } else if (node.opens) {
      const fits = depth + open.depth < maxDepth && !(inText && isBlockTag(node));
      if (!fits || !open.open(node, node.opens)) open.add(node);
    } else if (!open.close(node.name) && showStrayEndTags) {
      open.add(node);
    }
  }
  return open.nodes;
}

/** What comes before a paragraph's first block tag and after its last is still a paragraph. */
function liftBlockTags(node: Node): Node | Node[] {
  if (node.kind !== 'element' || node.tag !== 'p') return node;
  const { children } = node;
  const first = children.findIndex(isBlockTag);
  if (first < 0) return node;
  const end = children.findLastIndex(isBlockTag) + 1;
  return [
    ...paragraphOf(children.slice(0, first)),
    ...children.slice(first, end),
    ...paragraphOf(children.slice(end)),
  ];
}

function paragraphOf(nodes: Node[]): Node[] {
  return areBlank(nodes) ? [] : [element('p', nodes)];
}

function holdsTag(node: Node): boolean {
  return node.kind === 'tag' || ('children' in node && node.children.some(holdsTag));
}

function isBlockTag(node: Node): boolean {
  return node.kind === 'tag' && blockTags.has(node.name);
}

/** Whether a node can hold no block. */
export function holdsOnlyText(node: Parent): boolean {
  if (node.kind === 'element' && textBlockTags.has(node.tag)) return true;
  return node.kind === 'heading' || !isBlock(node);
}
