import { Queue } from './Queue.js';

/** A task whose callers share its runs. Each gets the result of a run that began after their call. */
export function coalesced<T>(task: () => Promise<T>): () => Promise<T> {
  const queue = new Queue();
  let next: Promise<T> | undefined;
  return () =>
    (next ??= queue.run(() => {
      next = undefined;
      return task();
    }));
}
