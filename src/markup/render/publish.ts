import { tooMuchMarkup, type Document } from '../parse.js';
import { element, textNode, walk, type Comment, type Node } from '../tree.js';
import type { PublishOptions } from '../types.js';

/** The part of a page that a static site may show. */
export function publishedNodes({ nodes, unformatted }: Document, options: PublishOptions): Node[] {
  // Text that was never parsed could hold anything that its author meant to keep back.
  if (unformatted) return [tooMuchMarkup()];

  const notices: Comment[] = [];
  walk(nodes, (node) => {
    if (node.kind === 'comment' && node.construction) notices.push(node);
  });
  if (notices.length === 0) return options.keepComments ? nodes : withoutComments(nodes);

  const message = notices.find(({ children }) => children.length > 0)?.children;
  const content = message ?? [textNode(options.constructionMessage)];
  return [element('div', content, { class: 'construction' })];
}

function withoutComments(nodes: readonly Node[]): Node[] {
  const kept = nodes.filter(({ kind }) => kind !== 'comment');
  for (const node of kept) {
    if ('children' in node) node.children = withoutComments(node.children);
  }
  return kept;
}
