/** A section is a heading at the top level of a page, with all up to the next one that is as high. */

import { Anchors } from '../../links/Anchors.js';
import { assignAnchors } from '../content/anchors.js';
import { parse } from '../parse.js';
import type { Heading, Node } from '../tree.js';
import type { MarkupSettings, Source, Span } from '../types.js';

/** The headings that start sections. One in HTML does not, as its place in the source is unknown. */
export function sectionHeadings(nodes: readonly Node[]): Heading[] {
  return nodes
    .filter((node) => node.kind === 'heading')
    .filter(({ offset }) => offset !== undefined);
}

/** Where the source has a section, without the empty lines at its end. */
export function sectionSpan(
  page: Source & { readonly settings: MarkupSettings; readonly id: string },
): Span | undefined {
  const { text, format, settings } = page;
  const { nodes } = parse(page, settings);
  const id = new Anchors(assignAnchors(nodes, format)).find(page.id)?.id;
  const headings = sectionHeadings(nodes);
  const at = headings.findIndex(({ attributes }) => attributes.id === id);
  const own = headings[at];
  if (!own) return undefined;
  const lineOf = ({ offset = 0 }: Heading): number => text.slice(0, offset).lastIndexOf('\n') + 1;
  const next = headings.slice(at + 1).find(({ level }) => level <= own.level);
  const start = lineOf(own);
  let end = next ? lineOf(next) : text.length;
  while (end > start && text[end - 1] === '\n') end--;
  return { start, end };
}
