// Myers' algorithm costs the length times the number of differences. So the common start and end
// are set aside, and items that only one side has are left out, which makes a total rewrite as
// cheap as a small edit. If what remains is still too different, it counts as replaced whole.
import { diffArrays } from 'diff';

/** The positions of one item that two sequences share. */
export interface Match {
  readonly before: number;
  readonly after: number;
}

/** A half-open range of positions. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch of one sequence, and what stands in its place in the other. Either may be empty. */
export interface Difference {
  readonly before: Range;
  readonly after: Range;
}

const bounds = { maxEditLength: 2000, timeout: 300 };

/** The items that two sequences share, in order. */
export function align(before: readonly string[], after: readonly string[]): Match[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const middle = alignShared(
    before.slice(head, before.length - tail),
    after.slice(head, after.length - tail),
  );
  return [
    ...run(0, 0, head),
    ...middle.map((match) => ({ before: head + match.before, after: head + match.after })),
    ...run(before.length - tail, after.length - tail, tail),
  ];
}

/** The stretches in which two sequences differ, in order. */
export function differences(before: readonly string[], after: readonly string[]): Difference[] {
  const found: Difference[] = [];
  let last: Match = { before: -1, after: -1 };
  for (const match of [...align(before, after), { before: before.length, after: after.length }]) {
    if (match.before > last.before + 1 || match.after > last.after + 1) {
      found.push({
        before: { start: last.before + 1, end: match.before },
        after: { start: last.after + 1, end: match.after },
      });
    }
    last = match;
  }
  return found;
}

function alignShared(before: readonly string[], after: readonly string[]): Match[] {
  const left = positionsAlsoIn(before, after);
  const right = positionsAlsoIn(after, before);
  const comparator = (a: number, b: number): boolean => before[a] === after[b];
  const parts = diffArrays(left, right, { ...bounds, comparator }) ?? [];
  const removed = new Set(parts.flatMap((part) => (part.removed ? part.value : [])));
  const keptLeft = left.filter((position) => !removed.has(position));
  // A part that both sides share lists the right side's items.
  const keptRight = parts.flatMap((part) => (part.added || part.removed ? [] : part.value));
  return keptRight.map((position, index) => ({ before: keptLeft[index] ?? 0, after: position }));
}

function positionsAlsoIn(items: readonly string[], others: readonly string[]): number[] {
  const present = new Set(others);
  return items.flatMap((item, position) => (present.has(item) ? [position] : []));
}

function run(before: number, after: number, length: number): Match[] {
  return Array.from({ length }, (_, step) => ({ before: before + step, after: after + step }));
}
