import { isFile, type Change, type Entry, type Oid } from '../../git/types.js';
import { claimsOf, isFramePage, keysOfFolders, leafKey, type Claim } from '../../links/claims.js';
import { precedenceOf } from '../../links/endings.js';
import { caseKey, looseKey } from '../../links/keys.js';
import { folderOf } from '../../links/paths.js';
import { inBatches } from '../../support/batches.js';
import { looksGarbled } from '../../text/encoding.js';
import type { Connection } from '../Connection.js';
import { identify, impliedTitle, normalPath, type Identity } from '../identity.js';
import { LinkChanges } from './LinkChanges.js';
import {
  digestOf,
  forgetContent,
  forgetWords,
  isWorthReading,
  recordContent,
  recordVocabulary,
} from './record-content.js';
import { arrived, refiltered } from './refiltered.js';
import { ShapeChanges, type Placed } from './ShapeChanges.js';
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
  await forgetWords(
    db,
    changes.map(({ path }) => path),
  );
  const links = new LinkChanges(db);
  const vocabulary = new Set<string>();
  let count = 0;
  const shape = new ShapeChanges(work);
  await inBatches(changes, async ({ path, after }) => {
    await shape.readOrderFile({ path, after });
    const identity = identify(path);
    if (!identity) return;
    const old = db.get<Placed & { id: number }>(
      'SELECT id, title, rank FROM files WHERE path = ?',
      [path],
    );
    const before = old ? forgetFile(db, { id: old.id, path }) : [];
    if (before.length === 0 || !isFile(after)) links.affect(keysOfFolders(identity.name));
    if (!isFile(after)) {
      links.affect(changedKeys(before, []));
      links.set(path, []);
      if (identity.kind === 'page') shape.setPage(path, old, undefined);
      return;
    }

    const content = await repository.contents.open({ path, blob: after.oid });
    const { size, filter, refusal } = content;
    const bytes = !refusal && isWorthReading(identity, size) ? await content.read() : undefined;
    const file = { ...identity, path };
    const digest = await digestOf(file, reading, bytes);
    const title =
      file.kind === 'page' ? (digest.title ?? digest.heading ?? impliedTitle(path)) : undefined;
    const isGarbled = file.kind === 'page' && bytes && looksGarbled(bytes, reading.legacyEncoding);
    const isAwaited = refusal?.code === 'missing_content' && isWorthReading(identity, size);
    const id = insertFile(
      db,
      { ...file, title, rank: digest.rank, size, filter, isGarbled, isAwaited },
      after,
    );
    const claims = claimsOf({ ...file, date: 0 }, digest);
    for (const { key, by } of claims) {
      db.run('INSERT OR IGNORE INTO claims VALUES (?, ?, ?)', [key, by, id]);
    }
    links.affect(changedKeys(before, claims));
    if (file.kind === 'page') {
      links.set(path, digest.links);
      shape.setPage(path, old, { ...digest, title });
    }
    await recordContent(db, { ...file, id }, { ...digest, title }, vocabulary);
    progress('files', ++count);
  });
  await recordVocabulary(db, vocabulary);
  await links.settle();
  shape.settle(range.to);
  return changes.map(({ path }) => path);
}

/** Removes all that is recorded of a file but its links, and gives the names that it had. */
function forgetFile(db: Connection, { id, path }: { id: number; path: string }): Claimed[] {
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

interface Row extends Identity {
  readonly path: string;
  readonly title: string | undefined;
  readonly rank: number | undefined;
  readonly size: number;
  readonly filter?: string;
  readonly isGarbled?: boolean;
  readonly isAwaited: boolean;
}

/** Adds a row to `files`, and gives its id. Its last change is filled in later. */
function insertFile(db: Connection, row: Row, { mode, oid }: Entry): number {
  const { path, kind, name, title = null, rank = null, filter = null, isGarbled = false } = row;
  const folderKey = kind === 'page' && !isFramePage(name) ? caseKey(folderOf(name)) : null;
  const values = [
    ...[path, kind, name, caseKey(name), looseKey(name), caseKey(normalPath(path))],
    ...[precedenceOf(path), title, rank, folderKey],
    ...[mode, oid, row.size, filter, Number(isGarbled), Number(row.isAwaited)],
  ];
  return db.insert(`INSERT INTO files VALUES (NULL, ${'?, '.repeat(values.length)} '', 0)`, values);
}
