/** Taking invisible comments out of a text. */

import type { Span } from '../types.js';
import { endOf, matchAt, type Edit } from './offsets.js';

const blanks = /[ \t]*/y;

/** Removes comments that have only blanks between them. Alone on their line, they take it with them. */
export function removals(text: string, comments: readonly Span[]): Edit[] {
  const [first] = comments;
  const last = comments.at(-1);
  if (!first || !last) return [];

  let { start } = first;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const end = skipBlanks(text, last.end);
  const alone = (text[start - 1] ?? '\n') === '\n' && (text[end] ?? '\n') === '\n';
  if (alone) return [{ start, end: end + 1, text: '' }];
  return comments.map(({ start, end }) => ({ start, end, text: '' }));
}

/** The first offset from this one on that holds no space or tab. */
export function skipBlanks(text: string, from: number): number {
  const match = matchAt(blanks, text, from);
  return match ? endOf(match) : from;
}
