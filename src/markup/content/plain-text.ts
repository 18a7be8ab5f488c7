import { isBlock } from '../html/vocabulary.js';
import type { Node } from '../tree.js';

interface Options {
  /** Gives `:tada:` where the reader sees its symbol. */
  readonly withCodes?: boolean;
}

/** The words of some nodes, with a line break round each block. */
export function plainText(nodes: readonly Node[], options?: Options): string {
  let text = '';
  for (const node of nodes) {
    const own = 'children' in node ? plainText(node.children, options) : wordsOf(node, options);
    const breaks = isBlock(node) || (node.kind === 'element' && node.tag === 'br');
    text += breaks ? `\n${own}\n` : own;
  }
  return text;
}

/** The words of some nodes on one line. */
export function plainLine(nodes: readonly Node[], options?: Options): string {
  return plainText(nodes, options)
    .trim()
    .replace(/\s{2,}|[^\S ]/g, ' ');
}

function wordsOf(node: Node, options: Options | undefined): string {
  if (node.kind === 'hashtag') return `#${node.name}`;
  if (options?.withCodes && node.kind === 'text') return node.code ?? node.text;
  return 'text' in node ? node.text : '';
}
