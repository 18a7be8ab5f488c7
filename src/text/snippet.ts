import type { Piece } from './diff.js';
import { folded } from './words.js';

const lead = 60;
const length = 220;
const nothing = /(?!)/g;

/** A short stretch of normalised text round the first pattern that it has. Matches are marked. */
export function snippetOf(text: string, patterns: readonly RegExp[]): Piece[] {
  const searched = folded(text);
  const pattern = patterns.find((each) => searched.search(each) >= 0) ?? nothing;
  const first = Math.max(searched.search(pattern), 0);
  const start = first <= lead ? 0 : breakNear(text, first - lead);
  const end = start + length >= text.length ? text.length : breakNear(text, start + length);

  const pieces: Piece[] = [];
  const add = (from: number, to: number, marked: boolean): void => {
    if (to > from) pieces.push({ text: text.slice(from, to).replace(/\s+/g, ' '), marked });
  };
  let done = start;
  for (const match of searched.slice(start, end).matchAll(pattern)) {
    add(done, start + match.index, false);
    done = start + match.index + match[0].length;
    add(start + match.index, done, true);
  }
  add(done, end, false);

  const ellipsis = (isCut: boolean): Piece[] => (isCut ? [{ text: '…', marked: false }] : []);
  return [...ellipsis(start > 0), ...pieces, ...ellipsis(end < text.length)];
}

/** The next space, if one is close, and never the middle of a surrogate pair. */
function breakNear(text: string, at: number): number {
  const space = text.slice(at, at + 20).search(/\s/);
  return space >= 0 ? at + space : at + Number(/[\udc00-\udfff]/.test(text.charAt(at)));
}
