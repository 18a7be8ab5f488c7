/** The HTML that authors may write, and what a browser's parser expects of each tag. */

import type { Node } from '../tree.js';

function names(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

const inlineTags = names(`a abbr b bdi bdo big br cite code del dfn em font i img ins kbd mark q
  rp rt ruby s samp small span strike strong sub sup time tt u var wbr audio picture source video`);

/** Tags that cannot stand in a paragraph. */
export const blockTags = names(`address article aside blockquote caption center dd details div dl
  dt figcaption figure h1 h2 h3 h4 h5 h6 hr li ol p pre section summary table tbody td tfoot th
  thead tr ul`);

/** Tags that are accepted and leave no trace, as the page reads well without them. */
export const ignoredTags = names('col colgroup track');

/** No script, style, form, frame or foreign content is among these, whatever the settings say. */
export const safeTags: ReadonlySet<string> = new Set([...inlineTags, ...blockTags, ...ignoredTags]);

/** The rest of HTML, and the commoner parts of SVG. Any other name in angle brackets is a word. */
export const refusedTags = names(`acronym applet area base blink body button canvas circle clippath
  data datalist defs dialog ellipse embed fieldset footer form frame frameset g head header hgroup
  html iframe input label legend line lineargradient link main map marquee menu meta meter nav nobr
  noscript object optgroup option output param path polygon polyline progress rect script search
  select slot stop style svg template text textarea title tspan use`);

/** Tags that have no content and no end tag. */
export const voidTags = names('br hr img input source wbr');

/** Blocks that can hold no other block. */
export const textBlockTags = names('dt h1 h2 h3 h4 h5 h6 p pre');

/** Tags that mean something only directly inside one of some others. */
export const requiredParents: Readonly<Partial<Record<string, readonly string[]>>> = {
  li: ['ul', 'ol'],
  dt: ['dl'],
  dd: ['dl'],
  source: ['picture', 'video', 'audio'],
  rp: ['ruby'],
  rt: ['ruby'],
  caption: ['table'],
  thead: ['table'],
  tbody: ['table'],
  tfoot: ['table'],
  tr: ['thead', 'tbody', 'tfoot', 'table'],
  th: ['tr', 'thead', 'tbody', 'tfoot', 'table'],
  td: ['tr', 'thead', 'tbody', 'tfoot', 'table'],
};

/** The next step from each part of a table towards a cell, the only part that can hold content. */
export const impliedChildren: Readonly<Partial<Record<string, string>>> = {
  table: 'tbody',
  thead: 'tr',
  tbody: 'tr',
  tfoot: 'tr',
  tr: 'td',
};

const blockKinds: ReadonlySet<Node['kind']> = new Set([
  ...(['heading', 'comment', 'callout', 'code', 'diagram', 'embed'] as const),
  ...(['contents', 'subpages', 'properties'] as const),
]);

/** Whether a node starts on a line of its own. */
export function isBlock(node: Node): boolean {
  if (node.kind === 'element') return blockTags.has(node.tag);
  return blockKinds.has(node.kind);
}
