/** The HTML that authors may write, and what a browser's parser expects of each tag. */

import type { Node } from '../tree.js';

function names(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

const inlineTags = names(`a abbr b bdi bdo big br cite code del dfn em font i img ins kbd mark q
  rp rt ruby s samp small span strike strong sub sup time tt u var wbr`);

/** Tags that cannot stand in a paragraph. */
export const blockTags = names(`address article aside blockquote caption center dd details div dl
  dt figcaption figure h1 h2 h3 h4 h5 h6 hr li ol p pre section summary table tbody td tfoot th
  thead tr ul`);

/** Tags that are accepted and leave no trace, as the page reads well without them. */
export const ignoredTags = names('col colgroup picture source');

/** No script, style, form, frame or foreign content is among these, whatever the settings say. */
export const safeTags: ReadonlySet<string> = new Set([...inlineTags, ...blockTags, ...ignoredTags]);

/** Tags that have no content and no end tag. */
export const voidTags = names('br hr img input wbr');

/** Blocks that can hold no other block. */
export const textBlockTags = names('dt h1 h2 h3 h4 h5 h6 p pre');

/** Tags that mean something only directly inside one of some others. */
export const requiredParents: Readonly<Partial<Record<string, readonly string[]>>> = {
  li: ['ul', 'ol'],
  dt: ['dl'],
  dd: ['dl'],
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

/** Whether a node starts on a line of its own. */
export function isBlock(node: Node): boolean {
  if (node.kind === 'element') return blockTags.has(node.tag);
  return node.kind === 'heading' || node.kind === 'comment' || node.kind === 'code';
}
