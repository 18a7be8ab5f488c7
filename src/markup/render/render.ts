import { Anchors } from '../../links/Anchors.js';
import { escapeHtml } from '../../text/escape.js';
import { assignAnchors } from '../content/anchors.js';
import { renderCallout } from '../content/callout.js';
import { Highlighter } from '../content/code/Highlighter.js';
import { renderContents, renderPlacedContents } from '../content/contents.js';
import { renderDiagram } from '../content/diagram.js';
import { renderEmbed } from '../content/embed.js';
import { renderSubpages } from '../content/generated.js';
import { renderHeading } from '../content/heading.js';
import { renderLink } from '../content/link.js';
import { Typesetter } from '../content/maths/Typesetter.js';
import { renderImage, renderPlayer, renderSource } from '../content/media.js';
import { distinctTags, renderHashtag } from '../content/tags.js';
import { titleHeading } from '../content/title.js';
import { isBlock } from '../html/vocabulary.js';
import { writeCode, writeElement } from '../html/write.js';
import { parse } from '../parse.js';
import { walk, type Node } from '../tree.js';
import type { MarkupSettings, Rendered, RenderOptions, Site, Source } from '../types.js';
import { sectionHeadings } from '../writing/sections.js';
import type { Context } from './context.js';
import { Includes } from './Includes.js';
import { published } from './publish.js';

const mostExpected = 200;

/** Renders a page's body. The HTML is well formed, and without scripts, styles or unsafe addresses. */
export function render(
  source: Source,
  settings: MarkupSettings,
  site: Site,
  { publish }: RenderOptions = {},
): Rendered {
  const document = parse(source, settings);
  const { nodes, title, placesContents } = publish ? published(document, publish) : document;
  const anchors = assignAnchors(nodes, source.format);
  const context: Context = {
    source,
    anchors: new Anchors(anchors),
    within: [source.name],
    inLink: false,
    site,
    settings,
    publish,
    highlighter: new Highlighter(),
    typesetter: new Typesetter(),
    includes: new Includes(),
    tags: [],
    listed: new Set(),
    render: renderNodes,
  };
  site.expect?.(linkTextsIn(nodes));
  const heading = titleHeading(nodes, source, title);
  const own = heading && anchors.find(({ id }) => id === heading.attributes.id);
  const contents = settings.toc && !placesContents ? renderContents(anchors, own) : '';
  const at = heading ? nodes.indexOf(heading) : 0;
  const top = contents + renderNodes(nodes.slice(0, at), context);
  const repeat = heading ? renderNodes([heading], context) : '';
  return {
    html: top + repeat + renderNodes(heading ? nodes.slice(at + 1) : nodes, context),
    title,
    tags: distinctTags(context.tags),
    listsSubpages: context.listed.has(source.name),
    sections: sectionHeadings(nodes).map(({ attributes }) => attributes.id ?? ''),
    heading: own && {
      id: own.id,
      text: own.text,
      start: top.length,
      end: top.length + repeat.length,
    },
  };
}

function linkTextsIn(nodes: readonly Node[]): string[] {
  const texts: string[] = [];
  walk(nodes, (node) => {
    if (!('target' in node) || node.target.kind !== 'wiki' || texts.length === mostExpected) return;
    texts.push(node.target.readings[0].text);
  });
  return texts;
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
    case 'link':
      return renderLink(node, context);
    case 'image':
      return renderImage(node, context);
    case 'player':
      return renderPlayer(node, context);
    case 'source':
      return renderSource(node, context);
    case 'embed':
      return renderEmbed(node, context);
    case 'callout':
      return renderCallout(node, context);
    case 'code':
      return writeCode(context.highlighter.highlight(node));
    case 'maths':
      return context.typesetter.typeset(node);
    case 'diagram':
      return renderDiagram(node);
    case 'hashtag':
      return renderHashtag(node, context);
    case 'contents':
      return context.inLink ? '' : renderPlacedContents(context.anchors.all);
    case 'subpages':
      return renderSubpages(context);
    case 'properties':
      return renderNodes(node.children, context);
    case 'comment': {
      const look = node.construction ? 'comment construction' : 'comment';
      return writeElement('div', { class: look }, renderNodes(node.children, context));
    }
    case 'unknown':
      return writeElement('span', { class: 'error' }, `${escapeHtml(node.text)}(!)`);
  }
}
