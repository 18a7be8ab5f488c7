import { percentDecode } from '../links/addresses.js';
import { assignAnchors } from './content/anchors.js';
import { plainLine, plainText } from './content/plain-text.js';
import { distinctTags } from './content/tags.js';
import { titleHeading } from './content/title.js';
import { parse, plainSettings } from './parse.js';
import { countUpTo, lineStarts } from './source/offsets.js';
import { walk, type Node } from './tree.js';
import type { AnchorLink, Link, MarkupSettings, Outline, Source, UndefinedName } from './types.js';

const reportMarker = /%%([^\s%:]+)(?:%%|:(.*?)(?:%%|()$))/gm;

/** A page's links, anchors, report markers and words, from the same parse that renders it. */
export function outline(source: Source, settings: MarkupSettings = plainSettings): Outline {
  const { nodes, title, aliases, rank, ...found } = parse(source, settings);
  const anchors = assignAnchors(nodes, source.format);
  const starts = lineStarts(source.text);
  const lineOf = (offset: number): number => countUpTo(starts, offset);

  const links: Link[] = [];
  const anchorLinks: AnchorLink[] = [];
  const undefinedNames: UndefinedName[] = [];
  const tagNames: string[] = [];
  walk(nodes, (node) => {
    if (node.kind === 'hashtag') tagNames.push(node.name);
    if (node.kind === 'unknown') {
      undefinedNames.push({ kind: node.what, name: node.name, line: lineOf(node.offset) });
    }
    if (!('target' in node)) return;
    const { target } = node;
    if (target.kind === 'wiki') {
      const { readings, fallback, offset } = target;
      links.push({ readings, tentative: fallback !== undefined, line: lineOf(offset) });
    } else if (target.kind === 'address' && target.offset !== undefined && target.href !== '#') {
      const anchor = percentDecode(target.href.slice(1));
      anchorLinks.push({ anchor, line: lineOf(target.offset) });
    }
  });

  const markers = Array.from(source.text.matchAll(reportMarker), (match) => ({
    name: match[1] ?? '',
    fields: match[2]?.split(':') ?? [],
    isClosed: match[3] === undefined,
    line: lineOf(match.index),
  }));

  const flaws = found.flaws.map(({ message, offset }) => ({ message, line: lineOf(offset) }));

  const heading = titleHeading(nodes, source, title);
  const tags = distinctTags(tagNames);
  return {
    title,
    aliases,
    rank,
    heading: heading && plainLine(heading.children),
    tags,
    links,
    anchorLinks,
    anchors,
    markers,
    undefinedNames,
    flaws,
    text: wordsOf(nodes),
  };
}

/** A block to a line. A snippet starts at the top, so the front matter's fields come last, after the one empty line. */
function wordsOf(nodes: readonly Node[]): string {
  const linesOf = (some: readonly Node[]): string =>
    plainText(some)
      .match(/\S(?:.*\S)?/g)
      ?.join('\n') ?? '';
  const [first, ...body] = nodes;
  if (first?.kind !== 'properties') return linesOf(nodes);
  // Their first line is the label of their table.
  return `${linesOf(body)}\n\n${linesOf([first]).replace(/^.*\n/, '')}`;
}
