// What the visual mode draws, whichever markup says it. Like colours, these are a hint: the text alone is
// saved, and the server alone says what it means.
import type { EditorState } from '@codemirror/state';

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Words with a look. What lies outside `inner` is markup. */
export interface Span extends Range {
  readonly kind: 'span';
  readonly look: string;
  readonly inner: Range;
}

/** A line with a look. Its signs show while the cursor is within `owner`, and else `label` does. */
export interface Styled extends Range {
  readonly kind: 'line';
  readonly look: string;
  readonly signs?: readonly Range[];
  readonly label?: string;
  readonly owner?: Range;
}

/** The marker of a list's item, from the start of its line or its indent to its text. */
export interface Marker extends Range {
  readonly kind: 'item';
  readonly depth: number;
  readonly number: number | undefined;
  readonly box: (Range & { readonly isDone: boolean }) | undefined;
}

/** Markup that stands for a sign, a line break, or a few words. */
export interface Sign extends Range {
  readonly kind: 'sign';
  readonly text: string;
  readonly look?: string;
}

/** A picture, formula or the like among words, which the server draws. */
export interface Drawn extends Range {
  readonly kind: 'drawn';
}

export type Shape = Span | Styled | Marker | Sign | Drawn;

/** Whole lines that are not drawn one by one. */
export interface Slab extends Range {
  readonly kind: 'table' | 'drawn';
}

/** A cell of a table's row, in offsets from the row's start. */
export interface Cell {
  /** Where its bar starts, and where the next one does. */
  readonly from: number;
  readonly limit: number;
  /** Its content, without padding. */
  readonly start: number;
  readonly end: number;
  readonly side: string | undefined;
}

/** How one markup is read for drawing. */
export interface Reader {
  /** Those of the whole text, in order. This runs at every key. */
  slabs(state: EditorState): Slab[];
  /** Those on some lines, and perhaps on lines nearby. */
  shapes(state: EditorState, range: Range): Shape[];
  cells(row: string): Cell[];
}

/** In characters. A longer text is edited as source. */
export const longestDrawn = 500_000;

/** The words between two markers of some lengths. */
export function span(look: string, { from, to }: Range, opener = 0, closer = opener): Span {
  return { kind: 'span', look, from, to, inner: { from: from + opener, to: to - closer } };
}

/** The cell that runs from a bar to the next, with some signs of its own at each end. */
export function cellOf(
  row: string,
  [from, limit]: readonly [number, number],
  [before, after]: readonly [number, number],
  side?: string,
): Cell {
  const raw = row.slice(from + before, Math.max(limit - after, from + before));
  const words = raw.trim();
  const start = from + before + (words === '' ? Math.min(raw.length, 1) : raw.indexOf(words));
  return { from, limit, start, end: start + words.length, side };
}
