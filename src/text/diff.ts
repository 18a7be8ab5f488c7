import { differences, type Difference, type Range } from './align.js';

/** A piece of a line. In a line that was reworded, the words that differ are `marked`. */
export interface Piece {
  readonly text: string;
  readonly marked: boolean;
}

/** One line of a diff, with its number on each side that has it. */
export interface DiffLine {
  readonly kind: 'same' | 'removed' | 'added';
  readonly before?: number;
  readonly after?: number;
  readonly pieces: readonly Piece[];
}

/** The changed lines of two texts, in hunks with a little context. */
export interface Diff {
  readonly hunks: readonly (readonly DiffLine[])[];
  readonly added: number;
  readonly removed: number;
  /** Whether there are more changed lines than the hunks show. */
  readonly cut: boolean;
}

const context = 3;
const maxChangedLines = 10_000;
/** How many characters of one diff are compared word by word. Lines past that are shown plain. */
const wordBudget = 100_000;

/** A word, or any one character. Chinese and Japanese put no spaces between words, so there each stands alone. */
export const diffToken = /(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{M}\p{N}])+|[^]/gu;

/** Compares two texts by lines, and reworded lines by words. */
export function diffTexts(beforeText: string, afterText: string): Diff {
  const before = linesOf(beforeText);
  const after = linesOf(afterText);
  const found = differences(before, after);
  const hunks: DiffLine[][] = [];
  let room = maxChangedLines;
  let budget = wordBudget;
  let shownUpTo = -1;

  for (const [index, difference] of found.entries()) {
    if (room <= 0) break;
    const removed = slice(before, difference.before).slice(0, room);
    const added = slice(after, difference.after).slice(0, room);
    room -= removed.length + added.length;
    const size = removed.join('').length + added.join('').length;
    const byWords = removed.length > 0 && added.length > 0 && size <= budget;
    if (byWords) budget -= size;

    const { start, end } = difference.before;
    const lead = { start: Math.max(start - context, shownUpTo, 0), end: start };
    if (lead.start !== shownUpTo) hunks.push([]);
    shownUpTo = Math.min(end + context, found[index + 1]?.before.start ?? before.length);
    const lines = [
      ...sameLines(before, lead, difference.after.start - start),
      ...changedLines(difference, byWords ? markWords(removed, added) : unmarked(removed, added)),
      ...sameLines(before, { start: end, end: shownUpTo }, difference.after.end - end),
    ];
    hunks.at(-1)?.push(...lines);
  }

  const count = (side: keyof Difference): number =>
    found.reduce((sum, each) => sum + each[side].end - each[side].start, 0);
  const [added, removed] = [count('after'), count('before')];
  return { hunks, added, removed, cut: added + removed > maxChangedLines - room };
}

type Sides = Record<keyof Difference, Piece[][]>;

/** A text's lines. A line end at the very end starts no new one. */
export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function slice(items: readonly string[], range: Range): string[] {
  return items.slice(range.start, range.end);
}

function sameLines(before: readonly string[], range: Range, shift: number): DiffLine[] {
  return slice(before, range).map((text, offset) => ({
    kind: 'same',
    before: range.start + offset + 1,
    after: range.start + offset + 1 + shift,
    pieces: [{ text, marked: false }],
  }));
}

function changedLines({ before, after }: Difference, sides: Sides): DiffLine[] {
  return [
    ...sides.before.map((pieces, offset): DiffLine => ({
      kind: 'removed',
      before: before.start + offset + 1,
      pieces,
    })),
    ...sides.after.map((pieces, offset): DiffLine => ({
      kind: 'added',
      after: after.start + offset + 1,
      pieces,
    })),
  ];
}

function unmarked(removed: readonly string[], added: readonly string[]): Sides {
  const whole = (text: string): Piece[] => [{ text, marked: false }];
  return { before: removed.map(whole), after: added.map(whole) };
}

/** The lines of two texts, with the words marked that only one has. */
export function markWords(removed: readonly string[], added: readonly string[]): Sides {
  const before = removed.join('\n').match(diffToken) ?? [];
  const after = added.join('\n').match(diffToken) ?? [];
  const found = differences(before, after);
  const ranges = (side: keyof Difference): Range[] => found.map((each) => each[side]);
  return { before: piecesOf(before, ranges('before')), after: piecesOf(after, ranges('after')) };
}

/** Joins tokens back into lines of pieces. */
function piecesOf(tokens: readonly string[], changedRanges: readonly Range[]): Piece[][] {
  const flags = tokens.map(() => false);
  for (const { start, end } of changedRanges) flags.fill(true, start, end);

  let line: { text: string; marked: boolean }[] = [];
  const lines = [line];
  for (const [index, text] of tokens.entries()) {
    // A lone space between two changed words reads better as part of the change.
    const bridges = text === ' ' && flags[index - 1] === true && flags[index + 1] === true;
    const marked = flags[index] === true || bridges;
    const last = line.at(-1);
    if (text === '\n') lines.push((line = []));
    else if (last?.marked === marked) last.text += text;
    else line.push({ text, marked });
  }
  return lines;
}
