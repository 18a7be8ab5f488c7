import { isBlock } from '../html/vocabulary.js';
import type { Node } from '../tree.js';

/** The words of some nodes, with a line break round each block. */
export function plainText(nodes: readonly Node[]): string {
  let text = '';
  for (const node of nodes) {
    const own = 'children' in node ? plainText(node.children) : 'text' in node ? node.text : '';
    const breaks = isBlock(node) || (node.kind === 'element' && node.tag === 'br');
    text += breaks ? `\n${own}\n` : own;
  }
  return text;
}

/** The words of some nodes on one line. */
export function plainLine(nodes: readonly Node[]): string {
  return plainText(nodes)
    .trim()
    .replace(/\s{2,}|[^\S ]/g, ' ');
}
