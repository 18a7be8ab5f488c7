import { modes, noOid } from '../git/types.js';
import { identify } from './identity.js';
import { openDatabase } from './schema.js';
import { Files } from './tables/Files.js';
import { insertFile } from './update/record-files.js';

/** A table of files that are in no commit, so that names among them resolve just as in the wiki. */
export async function scratchFiles(paths: readonly string[]): Promise<Files> {
  const db = await openDatabase(':memory:');
  for (const path of paths) {
    const identity = identify(path);
    if (identity) insertFile(db, { ...identity, path }, { mode: modes.file, oid: noOid }, 0);
  }
  return new Files(db);
}
