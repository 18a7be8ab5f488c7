// Myers' algorithm costs the length times the number of differences. So the common start and end
// are set aside, and items that only one side has are left out, which makes a total rewrite as
// cheap as a small edit. If what remains is still too different, it counts as replaced whole.
import { diffArrays } from 'diff';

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

/** For each item of `after`, its position in `before`; or -1, if it is new. */
export function origins(before: readonly string[], after: readonly string[]): Int32Array {
  const found = new Int32Array(after.length).fill(-1);
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  for (; head < shorter && before[head] === after[head]; head++) found[head] = head;
  let tail = 1;
  for (; tail <= shorter - head && before.at(-tail) === after.at(-tail); tail++) {
    found[after.length - tail] = before.length - tail;
  }

  const middleOf = (items: readonly string[]): string[] =>
    items.slice(head, items.length - tail + 1);
  const { left, right } = shared(middleOf(before), middleOf(after));
  for (const [at, position] of right.entries()) found[head + position] = head + (left[at] ?? 0);
  return found;
}

/** The stretches in which two sequences differ, in order. */
export function differences(before: readonly string[], after: readonly string[]): Difference[] {
  const found: Difference[] = [];
  const next = { before: 0, after: 0 };
  const meet = (origin: number, position: number): void => {
    if (origin < 0) return;
    if (origin > next.before || position > next.after) {
      found.push({
        before: { start: next.before, end: origin },
        after: { start: next.after, end: position },
      });
    }
    next.before = origin + 1;
    next.after = position + 1;
  };
  origins(before, after).forEach(meet);
  meet(before.length, after.length);
  return found;
}

/** The positions, on each side, of the items that two sequences share. */
function shared(
  before: readonly string[],
  after: readonly string[],
): Record<'left' | 'right', number[]> {
  const left = positionsAlsoIn(before, after);
  const right = positionsAlsoIn(after, before);
  const comparator = (a: number, b: number): boolean => before[a] === after[b];
  const parts = diffArrays(left, right, { ...bounds, comparator }) ?? [];
  const removed = new Set(parts.flatMap((part) => (part.removed ? part.value : [])));
  return {
    left: left.filter((position) => !removed.has(position)),
    // A part that both sides share lists the right side's items.
    right: parts.flatMap((part) => (part.added || part.removed ? [] : part.value)),
  };
}

function positionsAlsoIn(items: readonly string[], others: readonly string[]): number[] {
  const present = new Set(others);
  const positions: number[] = [];
  items.forEach((item, position) => present.has(item) && positions.push(position));
  return positions;
}
