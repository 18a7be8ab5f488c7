import { anchorSuffix } from '../../links/addresses.js';
import { assignAnchors } from '../content/anchors.js';
import { isBlock } from '../html/vocabulary.js';
import { parse } from '../parse.js';
import type { Heading, Node } from '../tree.js';
import type { MarkupSettings, RenderOptions, Site, Source } from '../types.js';
import { renderContents } from '../content/contents.js';
import { Highlighter } from '../content/code/Highlighter.js';
import { renderImage, renderLink, type LinkContext } from '../content/link.js';
import { publishedNodes } from './publish.js';
import { liveResolver, publishingResolver } from './resolve.js';
import { escapeHtml, writeElement } from '../html/write.js';

interface Context extends LinkContext {
  readonly highlighter: Highlighter;
}

/** The HTML of a page's body: well formed, and without scripts, styles or unsafe addresses. */
export function render(
  source: Source,
  settings: MarkupSettings,
  site: Site,
  { publish }: RenderOptions = {},
): string {
  const document = parse(source, settings);
  const nodes = publish ? publishedNodes(document, publish) : document.nodes;
  const anchors = assignAnchors(nodes, source.format);
  const resolve = publish ? publishingResolver(site, source.name) : liveResolver(site);
  const contents = settings.toc ? renderContents(anchors) : '';
  return contents + renderNodes(nodes, { resolve, inLink: false, highlighter: new Highlighter() });
}

function renderNodes(nodes: readonly Node[], context: Context): string {
  let html = '';
  for (const node of nodes) {
    html += renderNode(node, context);
    if (isBlock(node)) html += '\n';
  }
  return html;
}

function renderNode(node: Node, context: Context): string {
  switch (node.kind) {
    case 'text':
    case 'tag':
      return escapeHtml(node.text);
    case 'element':
      return writeElement(node.tag, node.attributes, renderNodes(node.children, context));
    case 'heading':
      return renderHeading(node, context);
    case 'comment': {
      const look = node.construction ? 'comment construction' : 'comment';
      return writeElement('div', { class: look }, renderNodes(node.children, context));
    }
    case 'code':
      return writeElement('pre', {}, writeElement('code', {}, context.highlighter.highlight(node)));
    case 'link':
      return renderLink(node, renderNodes(node.children, { ...context, inLink: true }), context);
    case 'image':
      return renderImage(node, context);
    case 'unknown':
      return writeElement('span', { class: 'error' }, `${escapeHtml(node.text)}(!)`);
  }
}

function renderHeading({ level, attributes, children }: Heading, context: Context): string {
  const href = anchorSuffix(attributes.id);
  const selfLink = context.inLink
    ? ''
    : writeElement('a', { class: 'anchor', href, 'aria-label': 'Link to this section' });
  return writeElement(`h${level}`, attributes, renderNodes(children, context) + selfLink);
}
