// Long loops, which let other requests in as they go.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

const batchSize = 32;
const sliceMilliseconds = 10;

/** Maps items a few at a time: quicker than one by one, without opening every file at once. */
export async function inBatches<T, R>(
  items: readonly T[],
  task: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const isDue = sliceTimer();
  for (let start = 0; start < items.length; start += batchSize) {
    if (isDue()) await nextTurn();
    results.push(...(await Promise.all(items.slice(start, start + batchSize).map(task))));
  }
  return results;
}

/** Maps items one by one, with a task that does not wait. */
export async function inSlices<T, R>(items: Iterable<T>, task: (item: T) => R): Promise<R[]> {
  const results: R[] = [];
  const isDue = sliceTimer();
  for (const item of items) {
    if (isDue()) await nextTurn();
    results.push(task(item));
  }
  return results;
}

/** Like `Promise.all`, but a failure waits until nothing is under way, so that it is safe to tidy up. */
export async function whenAllHaveEnded<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

/** Items in lists of at most a length. */
export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

let sharedSliceEnd: number | undefined;

/** Runs a task that does not wait. Such tasks share one slice in each turn, however many start at once. */
export async function inSharedSlice<T>(task: () => T): Promise<T> {
  while (sharedSliceEnd !== undefined && performance.now() > sharedSliceEnd) await nextTurn();
  if (sharedSliceEnd === undefined) {
    sharedSliceEnd = performance.now() + sliceMilliseconds;
    setImmediate(() => (sharedSliceEnd = undefined));
  }
  return task();
}

/** For the gap between two long steps. One turn would not do: answering a request takes several. */
export function pause(): Promise<void> {
  return sleep(sliceMilliseconds);
}

/** Tells whether a slice of time is up, and if so starts the next. */
function sliceTimer(): () => boolean {
  let end: number | undefined;
  return () => {
    const now = performance.now();
    end ??= now + sliceMilliseconds;
    if (now < end) return false;
    end = undefined;
    return true;
  };
}
