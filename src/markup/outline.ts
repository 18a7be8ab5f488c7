import { countUpTo, lineStarts } from './offsets.js';
import { parse, plainSettings } from './parse.js';
import { plainText } from './plain-text.js';
import { walk } from './tree.js';
import type { Link, MarkupSettings, Outline, Source, UndefinedName } from './types.js';

const reportMarker = /%%([^\s%:]+)(?::(.*?))?%%/g;

/** A page's links, anchors, report markers and words, from the same parse that renders it. */
export function outline(source: Source, settings: MarkupSettings = plainSettings): Outline {
  const { nodes, anchors } = parse(source, settings);
  const starts = lineStarts(source.text);

  const links: Link[] = [];
  const undefinedNames: UndefinedName[] = [];
  walk(nodes, (node) => {
    if (node.kind === 'unknown') {
      undefinedNames.push({
        kind: node.what,
        name: node.name,
        line: countUpTo(starts, node.offset),
      });
    } else if ('target' in node && node.target.kind === 'wiki') {
      const { candidates, fallback, offset } = node.target;
      links.push({
        candidates,
        tentative: fallback !== undefined,
        line: countUpTo(starts, offset),
      });
    }
  });

  const markers = Array.from(source.text.matchAll(reportMarker), (match) => ({
    name: match[1] ?? '',
    fields: match[2]?.split(':').map((field) => field.trim()) ?? [],
    line: countUpTo(starts, match.index),
  }));

  const text = plainText(nodes).replace(/\n\s*/g, '\n').trim();
  return { links, anchors, markers, undefinedNames, text };
}
