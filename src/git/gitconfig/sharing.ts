import { chmodSync, statSync } from 'node:fs';
import type { Adjust } from '../../support/durable.js';
import { hasCode } from '../../support/failures.js';
import type { GitConfig } from './GitConfig.js';

const setGroup = 0o2000;

/** What gives a new file or folder under `.git` the mode that `core.sharedRepository` asks for. */
export function sharingOf(config: GitConfig): Adjust | undefined {
  const key = 'core.sharedrepository';
  const value = config.get(key) ?? '';
  const isExact = /^[0-7]+$/.test(value) && parseInt(value, 8) > 2;
  let bits: number;
  if (isExact) bits = parseInt(value, 8) & 0o666;
  else if (/^(?:all|world|everybody|0*2)$/.test(value)) bits = 0o664;
  else if (value === 'group' || config.isTrue(key)) bits = 0o660;
  else return undefined;

  return (path) => {
    const stats = statSync(path);
    const old = stats.mode & 0o7777;
    let granted = old & 0o200 ? bits : bits & ~0o222;
    if (old & 0o100) granted |= (granted & 0o444) >> 2;
    let mode = (isExact ? old & ~0o777 : old) | granted;
    if (stats.isDirectory()) mode |= ((mode & 0o444) >> 2) | (mode & 0o060 ? setGroup : 0);
    try {
      if (mode !== old) chmodSync(path, mode);
    } catch (error) {
      // It belongs to another member of the group.
      if (!hasCode(error, 'EPERM')) throw error;
    }
  };
}
