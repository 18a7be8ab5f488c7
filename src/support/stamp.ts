import { statSync } from 'node:fs';
import { hasCode } from './failures.js';

/** Differs once a file has been written, replaced, made or removed. It is empty for a missing file. */
export function stampOf(path: string | Buffer): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
  } catch (error) {
    return hasCode(error, 'ENOTDIR', 'ENAMETOOLONG') ? '' : 'unreadable';
  }
}
