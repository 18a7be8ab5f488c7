import { slug } from 'github-slugger';

import type { Anchor } from '../../links/Anchors.js';
import { walk, type Node } from '../tree.js';
import type { Format } from '../types.js';
import { plainLine } from './plain-text.js';

interface IdStyle {
  fromText(text: string): string;
  /** The id for the first, second and later repeats of one that is taken. */
  repeated(id: string, repeat: number): string;
}

const idStyles: Record<Format, IdStyle> = {
  pwp: {
    fromText: (text) => text.replaceAll(' ', '_'),
    repeated: (id, repeat) => `${id}_${repeat + 1}`,
  },
  md: { fromText: slug, repeated: (id, repeat) => `${id}-${repeat}` },
};

/** A heading's words appear again in its id, its own link and the contents list. */
const maxTextLength = 500;

/** Gives each heading and term an id, makes every id on the page unique, and lists them. */
export function assignAnchors(nodes: readonly Node[], format: Format): Anchor[] {
  const style = idStyles[format];
  const anchors: Anchor[] = [];
  const repeats = new Map<string, number>();

  function unique(wanted: string): string {
    let id = wanted;
    let repeat = repeats.get(wanted) ?? 0;
    while (repeats.has(id)) id = style.repeated(wanted, ++repeat);
    repeats.set(id, 0).set(wanted, repeat);
    return id;
  }

  walk(nodes, (node) => {
    if (!('attributes' in node)) return;
    const titled = node.kind === 'heading' || isNamedTerm(node);
    if (!titled && node.attributes.id === undefined) return;

    const words = titled && 'children' in node ? node.children : [];
    const text = clipped(plainLine(words));
    const typed = words.some(holdsSymbol) ? clipped(plainLine(words, { withCodes: true })) : text;
    const id = unique(node.attributes.id ?? headingId(typed, format));
    node.attributes = { ...node.attributes, id };
    anchors.push({ id, level: node.kind === 'heading' ? node.level : 0, text });
  });
  return anchors;
}

/** The id of a heading that has been given none, and whose words have come up so many times before. */
export function headingId(text: string, format: Format, repeat = 0): string {
  const id = idStyles[format].fromText(text) || 'section';
  return repeat === 0 ? id : idStyles[format].repeated(id, repeat);
}

function isNamedTerm(node: Node): boolean {
  return node.kind === 'element' && node.tag === 'dt' && !node.hasNoAnchor;
}

function holdsSymbol(node: Node): boolean {
  return 'code' in node || ('children' in node && node.children.some(holdsSymbol));
}

function clipped(text: string): string {
  return text.slice(0, maxTextLength).toWellFormed();
}
