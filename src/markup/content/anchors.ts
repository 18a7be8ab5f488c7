import { slug } from 'github-slugger';

import { plainLine } from './plain-text.js';
import { walk, type Node } from '../tree.js';
import type { Anchor, Format } from '../types.js';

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
    const titled = node.kind === 'heading' || (node.kind === 'element' && node.tag === 'dt');
    if (!titled && node.attributes.id === undefined) return;

    const text = titled ? plainLine(node.children).slice(0, maxTextLength).toWellFormed() : '';
    const id = unique(node.attributes.id ?? (style.fromText(text) || 'section'));
    node.attributes = { ...node.attributes, id };
    anchors.push({ id, level: node.kind === 'heading' ? node.level : 0, text });
  });
  return anchors;
}
