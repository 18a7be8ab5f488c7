import { readFileSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';

const shared = '/dev/shm';
const neededBytes = 2 * 1024 ** 3;

/**
 * A folder for temporary files in which syncing costs nothing, if there is one with room that lets
 * git's hooks run. Otherwise, or if `TMPDIR` is set, the usual one.
 */
export function folderInMemory() {
  if (process.platform !== 'linux' || process.env.TMPDIR) return tmpdir();
  const mounts = readFileSync('/proc/mounts', 'utf8').split('\n');
  const mount = mounts.findLast((line) => line.split(' ')[1] === shared);
  if (!mount || /\b(?:ro|noexec)\b/.test(mount)) return tmpdir();
  const { bavail, bsize } = statfsSync(shared);
  return bavail * bsize >= neededBytes ? shared : tmpdir();
}
