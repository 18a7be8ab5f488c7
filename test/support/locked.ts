import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { onTestFinished, type TestContext } from 'vitest';

/** Makes a folder unwritable, until the result is called or the test ends. */
export function lock(folder: string, skip: TestContext['skip']) {
  // Permissions do not bind root, but a read-only mount does.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) {
    const { status } = spawnSync('mount', ['--bind', '-o', 'ro', folder, folder]);
    skip(status !== 0, 'As root, locking a folder needs the right to mount.');
  } else chmodSync(folder, 0o555);
  const unlock = () =>
    isRoot ? void spawnSync('umount', ['--lazy', folder]) : chmodSync(folder, 0o755);
  onTestFinished(unlock);
  return unlock;
}
