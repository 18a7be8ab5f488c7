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
