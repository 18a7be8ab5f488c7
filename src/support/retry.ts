import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats an attempt until it succeeds or the time is up, and tells which. */
export async function retryFor(
  milliseconds: number,
  attempt: () => boolean | Promise<boolean>,
): Promise<boolean> {
  const deadline = performance.now() + milliseconds;
  while (!(await attempt())) {
    if (performance.now() >= deadline) return false;
    // An uneven pause keeps two processes from colliding in step.
    await sleep(2 + Math.random() * 10);
  }
  return true;
}

/** A promise's value, or `undefined` if that takes too long. The work goes on. */
export async function ifInTime<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  const timer = new AbortController();
  const overdue = sleep(milliseconds, undefined, timer).catch(() => undefined);
  return Promise.race([work, overdue]).finally(() => timer.abort());
}
