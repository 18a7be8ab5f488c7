import type { EditorState, Line } from '@codemirror/state';
import { markupOf, shapesAt } from '../languages/markups.js';
import { slabs } from './slabs.js';

/** Someone who types such a line knows the markup, and what its next line needs. */
const typedBlocks = {
  md: /^\s*(?:\||<[a-z/!]|\{%|`{3}|~{3}|\$\$|:::|-{3}|!!!|={3} "|\[.*\]:|%%)/,
  pwp: /^(?:\|\||[;,]|!(?!-)|\{\{(?:\/|callout|tab:|\|\||--|(?:code|math|diagram)[^}]*\}\}$))/,
};

/** Whether the line after this one is meant to follow it directly. */
export function goesOn(state: EditorState, { text }: Line): boolean {
  const { format, breaks } = markupOf(state);
  return typedBlocks[format].test(text) || text.endsWith(breaks[0].trimEnd());
}

/** Whether a line is a row, a fence or the like, which must have its line to itself. */
export function isRigid(state: EditorState, { from, to, text }: Line): boolean {
  if (state.field(slabs).some((slab) => slab.from <= to && from <= slab.to)) return true;
  return (
    /^(?:---|\{\{(?:title|aliases):.*\}\})$/.test(text) ||
    shapesAt(state, to).some(
      (shape) => shape.kind === 'line' && /fence|rule|gap|title/.test(shape.look),
    )
  );
}

/** Where a line's words start, after the signs of a heading, quote or item. */
export function startOfWords(state: EditorState, line: Line): number {
  const ends = shapesAt(state, line.to).map((shape) => {
    if (shape.kind === 'item') return shape.to;
    const first = shape.kind === 'line' ? shape.signs?.[0] : undefined;
    return first?.from === line.from ? first.to : line.from;
  });
  return Math.max(line.from, ...ends);
}
