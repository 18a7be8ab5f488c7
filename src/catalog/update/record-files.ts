import { isFile, type Change, type Entry, type Oid } from '../../git/types.js';
import { claimsOf, keysOfFolders, leafKey, type Claim } from '../../links/claims.js';
import { precedenceOf } from '../../links/endings.js';
import { caseKey, looseKey } from '../../links/keys.js';
import { inBatches } from '../../support/batches.js';
import { looksGarbled } from '../../text/encoding.js';
import type { Connection } from '../Connection.js';
import { identify, impliedTitle, normalPath, type Identity } from '../identity.js';
import { LinkChanges } from './LinkChanges.js';
import {
  digestOf,
  forgetContent,
  isWorthReading,
  recordContent,
  recordVocabulary,
} from './record-content.js';
import { arrived, refiltered } from './refiltered.js';
import type { Work } from './work.js';

type Claimed = Pick<Claim, 'key' | 'by'>;

/** Applies the difference between two commits to the files, their names, words and links. Gives their paths. */
export async function recordFiles(
  work: Work,
  differences: readonly Change[],
  range: { from: Oid | undefined; to: Oid },
): Promise<string[]> {
  const { db, repository, reading, progress } = work;
  const changes = [...differences, ...(await refiltered(work, differences, range))];
  const listed = new Set(changes.map(({ path }) => path));
  changes.push(...(await arrived(work)).filter(({ path }) => !listed.has(path)));
  const links = new LinkChanges(db);
  const vocabulary = new Set<string>();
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

    const content = await repository.contents.open({ path, blob: after.oid });
    const { size, filter, refusal } = content;
    const bytes = !refusal && isWorthReading(identity, size) ? await content.read() : undefined;
    const file = { ...identity, path };
    const digest = await digestOf(file, reading, bytes);
    const title = file.kind === 'page' ? (digest.title ?? impliedTitle(path)) : undefined;
    const isGarbled = file.kind === 'page' && bytes && looksGarbled(bytes, reading.legacyEncoding);
    const isAwaited = refusal?.code === 'missing_content' && isWorthReading(identity, size);
    const id = insertFile(db, { ...file, title, size, filter, isGarbled, isAwaited }, after);
    const claims = claimsOf({ ...file, date: 0 }, digest);
    for (const { key, by } of claims) {
      db.run('INSERT OR IGNORE INTO claims VALUES (?, ?, ?)', [key, by, id]);
    }
    links.affect(changedKeys(before, claims));
    if (file.kind === 'page') links.set(path, digest.links);
    await recordContent(db, { ...file, id }, { ...digest, title }, vocabulary);
    progress('files', ++count);
  });
  await recordVocabulary(db, vocabulary);
  await links.settle();
  return changes.map(({ path }) => path);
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
  file: Identity & {
    path: string;
    title: string | undefined;
    size: number;
    filter?: string;
    isGarbled?: boolean;
    isAwaited: boolean;
  },
  { mode, oid }: Entry,
): number {
  const {
    path,
    kind,
    name,
    title = null,
    size,
    filter = null,
    isGarbled = false,
    isAwaited,
  } = file;
  return db.insert(
    `INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '', 0)`,
    [
      ...[path, kind, name, caseKey(name), looseKey(name), caseKey(normalPath(path))],
      ...[precedenceOf(path), title, mode, oid, size, filter, Number(isGarbled), Number(isAwaited)],
    ],
  );
}
