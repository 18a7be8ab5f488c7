// What the catalog takes from inside files: their words, links and report markers. Pages are read
// without the wiki's settings, so that the catalog depends on git alone.
import { lookup } from 'mime-types';
import { outline } from '../markup/index.js';
import { textIn, textOf } from '../text/text-file.js';
import { indexed, normalised } from '../text/words.js';
import type { Connection } from './Connection.js';
import { caseKey, formatOf, type Identity } from './names.js';
import { linkOf, type StoredLink } from './LinkChanges.js';

/** A file that is being recorded, and its row in `files`. */
export interface Entry extends Identity {
  readonly id: number;
  readonly path: string;
}

/** A larger file is found by its name alone. */
const maxReadBytes = 4 * 1024 * 1024;

/** Whether a file's content is worth reading. */
export function isWorthReading({ kind, name }: Identity, size: number): boolean {
  if (kind === 'other' || size > maxReadBytes) return false;
  const type = lookup(name);
  return (
    kind === 'page' || !type || !/^(?:image|audio|video(?!\/mp2t)|font)\/|pdf$|zip$/.test(type)
  );
}

/** Records a file's words and markers, and gives its links. */
export function recordContent(
  db: Connection,
  entry: Entry,
  bytes: Buffer | undefined,
): StoredLink[] {
  const { id, kind, name, path } = entry;
  if (kind === 'other') return [];
  const page =
    kind === 'page' && bytes
      ? outline({ name, format: formatOf(path), text: textOf(bytes) })
      : undefined;
  const words = normalised(page?.text ?? (bytes && textIn(bytes)) ?? '');

  // `TextRules` is also found as "text rules".
  const nameParts = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  const nameWords = indexed(normalised(nameParts === name ? name : `${name} ${nameParts}`));
  db.run('INSERT INTO search (rowid, name, body) VALUES (?, ?, ?)', [
    id,
    nameWords,
    indexed(words),
  ]);
  db.run('INSERT INTO texts VALUES (?, ?)', [id, words]);
  for (const marker of page?.markers ?? []) {
    const fields = marker.isClosed ? JSON.stringify(marker.fields) : null;
    db.run('INSERT OR IGNORE INTO markers VALUES (?, ?, ?)', [caseKey(marker.name), path, fields]);
  }
  return page?.links.map(linkOf) ?? [];
}

/** Removes what `recordContent` recorded. */
export function forgetContent(db: Connection, { id, path }: Pick<Entry, 'id' | 'path'>): void {
  db.run('DELETE FROM search WHERE rowid = ?', [id]);
  db.run('DELETE FROM texts WHERE id = ?', [id]);
  db.run('DELETE FROM markers WHERE path = ?', [path]);
}
