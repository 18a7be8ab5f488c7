import { getSystemErrorMap } from 'node:util';
import { Refusal } from '../Refusal.js';

/** Whether an error from Node or SQLite carries one of these codes. */
export function hasCode(error: unknown, ...codes: readonly string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why a file could not be used, without Node's codes and the names of temporary files. */
export function causeOf(error: unknown): string {
  if (hasCode(error, 'ENOENT')) return 'there is no such file';
  if (hasCode(error, 'EISDIR')) return 'it is a folder';
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : NaN;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

/** For `.catch()`: a file that is not there gives `undefined`, and any other error goes on. */
export function ifMissing(error: unknown): undefined {
  if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
  throw error;
}

/** The same for a call that does not wait. */
export function unlessMissing<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    ifMissing(error);
    return undefined;
  }
}

/** The refusal that an error amounts to, or `undefined` if it is a fault of ours. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (hasCode(error, 'ENOSPC', 'EDQUOT', 'SQLITE_FULL')) {
    const advice = "The server's disk is full. Try again once it has space.";
    return new Refusal('disk_full', advice, { cause: error });
  }
  const { path = '' } = Object(error) as NodeJS.ErrnoException;
  if (hasCode(error, 'EACCES', 'EROFS') && path.split(/[/\\]/).includes('.git')) {
    const advice = `The wiki may not write in its .git folder: ${causeOf(error)}. Check that folder's owner and permissions.`;
    return new Refusal('bad_repository', advice, { cause: error });
  }
  return undefined;
}
