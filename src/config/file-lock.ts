import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Refusal } from '../Refusal.js';
import { hasCode } from '../support/failures.js';
import { retryFor } from '../support/retry.js';
import { cannotWrite } from './replace-file.js';

const patience = 15_000;
/** No change takes this long, so its process has died. */
const abandonedAfter = 10_000;

/** Runs a task that reads a file and writes it back, while no other process of ours does. */
export async function withFileLock<T>(path: string, task: () => Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  const take = (): boolean => {
    try {
      mkdirSync(dirname(lock), { recursive: true });
      writeFileSync(lock, '', { flag: 'wx' });
      return true;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw cannotWrite(path, error);
      const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - since > abandonedAfter) rmSync(lock, { force: true });
      return false;
    }
  };
  if (!(await retryFor(patience, take))) {
    throw new Refusal('busy', `Something else is changing ${path}. Try again shortly.`);
  }
  return task().finally(() => rmSync(lock, { force: true }));
}
