// What the catalog takes from inside files: their words, links, tags and report markers. Pages are read
// without the wiki's variables and the like, so that a change to those costs no rebuild.
import { lookup } from 'mime-types';
import type { Digest } from '../../jobs/digest.js';
import { run } from '../../jobs/run.js';
import { caseKey } from '../../links/keys.js';
import { tagKey, tagLineage } from '../../markup/index.js';
import { chunksOf, inSharedSlice, inSlices, pause } from '../../support/batches.js';
import { textIn, textOf } from '../../text/text-file.js';
import { indexed, normalised, vocabularyOf } from '../../text/words.js';
import type { Connection } from '../Connection.js';
import { sourceFrom, type Identity } from '../identity.js';
import type { Reading } from './work.js';

/** A file that is being recorded, and its row in `files`. */
export interface Entry extends Identity {
  readonly id: number;
  readonly path: string;
}

/** A larger file is found by its name alone. */
const maxReadBytes = 4 * 1024 * 1024;
const longText = 256 * 1024;

/** Whether a file's content is worth reading. */
export function isWorthReading({ kind, name }: Identity, size: number): boolean {
  if (kind === 'other' || size > maxReadBytes) return false;
  const type = lookup(name);
  return (
    kind === 'page' || !type || !/^(?:image|audio|video(?!\/mp2t)|font)\/|pdf$|zip$/.test(type)
  );
}

/** What there is to record of a file's bytes, or with none, of a file that was not read. */
export function digestOf(
  { kind, name, path }: Omit<Entry, 'id'>,
  { legacyEncoding: legacy, interwiki }: Reading,
  bytes: Buffer = Buffer.alloc(0),
): Promise<Digest> {
  return kind === 'page'
    ? run('digest', { ...sourceFrom({ name, path }, textOf(bytes, legacy)), interwiki })
    : run('digest', { text: textIn(bytes, legacy) ?? '' });
}

/** Records a file's words, anchors, tags and markers. It adds to the words for `recordVocabulary`. */
export async function recordContent(
  db: Connection,
  entry: Entry,
  digest: Digest,
  vocabulary: Set<string>,
): Promise<void> {
  const { id, kind, name, path } = entry;
  if (kind === 'other') return;

  db.run('INSERT INTO texts VALUES (?, ?, ?)', [id, digest.anchors, digest.words]);
  // The typed ones first, so that no tag is taken for one that is only implied.
  for (const [at, tag] of [...digest.tags, ...digest.tags.flatMap(tagLineage)].entries()) {
    const isTyped = Number(at < digest.tags.length);
    db.run('INSERT OR IGNORE INTO tags VALUES (?, ?, ?, ?)', [tagKey(tag), id, tag, isTyped]);
  }
  for (const marker of digest.markers) {
    const fields = marker.isClosed ? JSON.stringify(marker.fields) : null;
    db.run('INSERT OR IGNORE INTO markers VALUES (?, ?, ?, ?, ?)', [
      ...[caseKey(marker.name), caseKey(name)],
      ...[path, name, fields],
    ]);
  }

  // `TextRules` is also found as "text rules".
  const nameParts = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  const names = new Set([name, nameParts, digest.title ?? name, ...digest.aliases]);
  const nameWords = indexed(normalised([...names].join(' ')));
  for (const word of [...vocabularyOf(nameWords), ...digest.vocabulary]) vocabulary.add(word);
  db.run('INSERT INTO search (rowid, name, headings, body) VALUES (?, ?, ?, ?)', [
    id,
    nameWords,
    digest.indexedHeadings,
    digest.indexedWords,
  ]);
  // SQLite has only gathered the words. Any next statement may write them out, which takes as long.
  if (digest.indexedWords.length > longText) await pause();
}

/** Most words of a file are also those of others, so they are recorded once for all. */
export async function recordVocabulary(db: Connection, words: ReadonlySet<string>): Promise<void> {
  await inSlices(chunksOf([...words], 2000), (batch) => {
    db.run('INSERT OR IGNORE INTO vocabulary SELECT value FROM json_each(?)', [
      JSON.stringify(batch),
    ]);
  });
}

/**
 * Takes files out of the word index. It must be for all at once, before any comes in: each time that
 * an id is below the last, SQLite writes out what it has gathered.
 */
export async function forgetWords(db: Connection, paths: readonly string[]): Promise<void> {
  const ids = await inSlices(
    paths,
    (path) => db.get<{ id: number }>('SELECT id FROM files WHERE path = ?', [path]) ?? [],
  );
  const rows = ids.flat().sort((a, b) => a.id - b.id);
  for (const [at, some] of chunksOf(rows, 40).entries()) {
    // For each row that has gone, SQLite later merges a page of the index, all in one go. This has it do so now.
    if (at > 0) await inSharedSlice(() => db.together(() => undefined));
    for (const { id } of some) db.run('DELETE FROM search WHERE rowid = ?', [id]);
  }
}

/** Removes the rest of what `recordContent` recorded. */
export function forgetContent(db: Connection, { id, path }: Pick<Entry, 'id' | 'path'>): void {
  db.run('DELETE FROM texts WHERE id = ?', [id]);
  db.run('DELETE FROM tags WHERE id = ?', [id]);
  db.run('DELETE FROM markers WHERE path = ?', [path]);
}
