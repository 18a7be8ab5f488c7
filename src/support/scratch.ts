import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { likeItsParent, makeFolder } from './durable.js';
import { ifMissing } from './failures.js';

/** No request lives this long, in this process or another. */
const abandonedAfter = 24 * 60 * 60 * 1000;

/** Runs a task with a folder of its own somewhere under `home`, which goes when the task ends. */
export async function withScratch<T>(
  home: string,
  task: (folder: string) => Promise<T>,
): Promise<T> {
  const parent = join(home, 'scratch');
  await makeFolder(parent, likeItsParent);
  await removeAbandoned(parent);
  const folder = await mkdtemp(join(parent, 'task-'));
  try {
    return await task(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Clears what a crash left behind. */
async function removeAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    const stats = await stat(join(parent, name)).catch(ifMissing);
    if (stats && Date.now() - stats.mtimeMs > abandonedAfter) {
      await rm(join(parent, name), { recursive: true, force: true });
    }
  }
}
