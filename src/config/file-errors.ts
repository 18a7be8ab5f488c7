import { getSystemErrorMap } from 'node:util';
import { hasCode, messageOf } from '../failures.js';

/** Why a file could not be used, without Node's codes and the names of temporary files. */
export function causeOf(error: unknown): string {
  if (hasCode(error, 'ENOENT')) return 'there is no such file';
  if (hasCode(error, 'EISDIR')) return 'it is a folder';
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : NaN;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
