import { tooMuchMarkup, type Document } from '../parse.js';
import { element, textNode, walk, type Comment, type Node } from '../tree.js';
import type { PublishOptions } from '../types.js';

/** The part of a page that a static site may show. */
export function published(document: Document, options: PublishOptions): Document {
  const { nodes, unformatted } = document;
  // Text that was never parsed could hold anything that its author meant to keep back.
  if (unformatted) return { ...document, nodes: [tooMuchMarkup()] };

  const notices: Comment[] = [];
  walk(nodes, (node) => {
    if (node.kind === 'comment' && node.construction) notices.push(node);
  });
  if (notices.length === 0) {
    const text = nodes.filter(({ kind }) => kind !== 'properties');
    return { ...document, nodes: options.keepComments ? text : withoutComments(text) };
  }

  const message = notices.find(({ children }) => children.length > 0)?.children;
  const content = message ?? [textNode(options.constructionMessage)];
  const notice = element('div', content, { class: 'construction' });
  return { ...document, title: undefined, nodes: [notice] };
}

function withoutComments(nodes: readonly Node[]): Node[] {
  const kept = nodes.filter(({ kind }) => kind !== 'comment');
  for (const node of kept) {
    if ('children' in node) node.children = withoutComments(node.children);
  }
  return kept;
}
