/** How pasted words look. Documents say that by styles, and may turn off inside what is on outside. */

import { element, type Node, type Target } from '../../tree.js';
import { usualTag } from '../model.js';
import type { Piece } from './Piece.js';

/** What an element's words inherit. */
export interface Look {
  /** The tags of the tree that give it. */
  readonly tags: readonly string[];
  readonly link?: Target | undefined;
  /** Headings and a table's head are bold by themselves. */
  readonly isHeavy?: boolean;
  readonly keepsLines?: boolean | undefined;
}

const monospace =
  /^["']?(?:.*\bmono\b|.*\bcode\b|ui-monospace|monospace|courier|consolas|menlo|monaco|sfmono|lucida console)/;

/** For each tag of the tree: the style that turns it on or off. */
const rules: readonly (readonly [tag: string, property: string, isOn: RegExp])[] = [
  ['strong', 'font-weight', /^(?:bold|[6-9]00)/],
  ['em', 'font-style', /^(?:italic|oblique)/],
  ['del', 'text-decoration', /line-through/],
  ['u', 'text-decoration', /underline/],
  ['sup', 'vertical-align', /^super/],
  ['sub', 'vertical-align', /^sub/],
  ['mark', '', /$^/],
  ['kbd', '', /$^/],
  ['code', 'font-family', monospace],
];

/** The look inside an element. */
export function lookIn(piece: Piece, outer: Look): Look {
  const tags = rules.flatMap(([tag, property, isOn]) => {
    const value = property ? (piece.style(`${property}-line`) ?? piece.style(property)) : undefined;
    const isGiven = usualTag(piece.tag) === tag || outer.tags.includes(tag);
    if (value === undefined || value === 'inherit') return isGiven ? tag : [];
    const mayTurnOff = tag === 'strong' || tag === 'em';
    return isOn.test(value) || (isGiven && !mayTurnOff) ? tag : [];
  });
  const spacing = piece.style('white-space');
  const keepsLines = spacing === undefined ? outer.keepsLines : /^(?:pre|break)/.test(spacing);
  return { ...outer, tags, keepsLines };
}

/** A node in the elements that give it a look. */
export function dressed(node: Node, { tags, link, isHeavy }: Look): Node {
  const shown = tags.filter((tag) => !(tag === 'u' && link) && !(tag === 'strong' && isHeavy));
  const styled = shown.reduce<Node>((inner, tag) => element(tag, [inner]), node);
  return link ? { kind: 'link', target: link, attributes: {}, children: [styled] } : styled;
}
