import type { ObjectReader } from '../../git/objects/ObjectReader.js';
import { isFile, type Change, type Entry } from '../../git/types.js';
import { claimsOf, keysOfFolders, leafKey, type Claim } from '../../links/claims.js';
import { precedenceOf } from '../../links/endings.js';
import { caseKey, looseKey } from '../../links/keys.js';
import { inBatches } from '../../support/batches.js';
import type { Connection } from '../Connection.js';
import { identify, impliedTitle, normalPath, type Identity } from '../identity.js';
import { LinkChanges } from './LinkChanges.js';
import { digestOf, forgetContent, isWorthReading, recordContent } from './record-content.js';

type Claimed = Pick<Claim, 'key' | 'by'>;

/** Applies the difference between two trees to the files, their names, their words and their links. */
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
    const before = forgetFile(db, path);
    if (before.length === 0 || !isFile(after)) links.affect(keysOfFolders(identity.name));
    if (!isFile(after)) {
      links.affect(changedKeys(before, []));
      links.set(path, []);
      return;
    }

    const size = await reader.size(after.oid);
    const bytes = isWorthReading(identity, size) ? await reader.read(after.oid) : undefined;
    const file = { ...identity, path };
    const digest = await digestOf(file, bytes);
    const title = file.kind === 'page' ? (digest.title ?? impliedTitle(path)) : undefined;
    const id = insertFile(db, { ...file, title, size }, after);
    const claims = claimsOf({ ...file, date: 0 }, digest);
    for (const { key, by } of claims) {
      db.run('INSERT OR IGNORE INTO claims VALUES (?, ?, ?)', [key, by, id]);
    }
    links.affect(changedKeys(before, claims));
    if (file.kind === 'page') links.set(path, digest.links);
    await recordContent(db, { ...file, id }, { ...digest, title });
    progress(++count);
  });
  await links.settle();
}

/** Removes all that is recorded of a file but its links, and gives the names that it had. */
function forgetFile(db: Connection, path: string): Claimed[] {
  const id = db.get<{ id: number }>('SELECT id FROM files WHERE path = ?', [path])?.id;
  if (id === undefined) return [];
  const claims = db.all<Claimed>('SELECT key, by FROM claims WHERE id = ?', [id]);
  forgetContent(db, { id, path });
  db.run('DELETE FROM claims WHERE id = ?', [id]);
  db.run('DELETE FROM files WHERE id = ?', [id]);
  return claims;
}

/** Most edits change no name, and so no link but their own. */
function changedKeys(before: readonly Claimed[], after: readonly Claimed[]): string[] {
  const only = (these: readonly Claimed[], those: readonly Claimed[]): Claimed[] =>
    these.filter(({ key, by }) => !those.some((other) => other.key === key && other.by === by));
  return [...only(before, after), ...only(after, before)].map(({ key }) => leafKey(key));
}

/** Adds a row to `files`, and gives its id. Its last change is filled in later. */
function insertFile(
  db: Connection,
  file: Identity & { path: string; title: string | undefined; size: number },
  { mode, oid }: Entry,
): number {
  const { path, kind, name, title = null, size } = file;
  return db.insert(`INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '', 0)`, [
    ...[path, kind, name, caseKey(name), looseKey(name), caseKey(normalPath(path))],
    ...[precedenceOf(path), title, mode, oid, size],
  ]);
}
