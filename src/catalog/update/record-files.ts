import type { ObjectReader } from '../../git/objects/ObjectReader.js';
import { isFile, type Change, type Entry } from '../../git/types.js';
import { inBatches } from '../../support/batches.js';
import type { Connection } from '../Connection.js';
import { caseKey, identify, looseKey, normalPath, type Identity } from '../identity.js';
import { LinkChanges } from './LinkChanges.js';
import { digestOf, forgetContent, isWorthReading, recordContent } from './record-content.js';

/** Applies the difference between two trees to the files, their words and their links. */
export async function recordFiles(
  db: Connection,
  reader: ObjectReader,
  changes: readonly Change[],
  progress: (count: number) => void,
): Promise<void> {
  const links = new LinkChanges(db);
  let count = 0;
  await inBatches(changes, async ({ path, after }) => {
    const identity = identify(path);
    if (!identity) return;
    const old = db.get<{ id: number }>('SELECT id FROM files WHERE path = ?', [path]);
    if (old) {
      forgetContent(db, { id: old.id, path });
      db.run('DELETE FROM files WHERE id = ?', [old.id]);
    }
    if (!old || !isFile(after)) links.affect(path);
    if (!isFile(after)) {
      links.set(path, []);
      return;
    }

    const size = await reader.size(after.oid);
    const bytes = isWorthReading(identity, size) ? await reader.read(after.oid) : undefined;
    const file = { ...identity, path };
    const digest = await digestOf(file, bytes);
    links.set(path, digest.links);
    await recordContent(db, { ...file, id: insertFile(db, file, after, size) }, digest);
    progress(++count);
  });
  await links.settle();
}

/** Adds a row to `files`, and gives its id. Its last change is filled in later. */
export function insertFile(
  db: Connection,
  file: Identity & { path: string },
  entry: Entry,
  size: number,
): number {
  const { path, kind, name } = file;
  return db.insert(`INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, '', 0)`, [
    ...[path, kind, name, caseKey(name), looseKey(name), caseKey(normalPath(path))],
    ...[entry.mode, entry.oid, size],
  ]);
}
