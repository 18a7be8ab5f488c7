// Rules are matched by keys. A key starts with `u/` for an upload and `p/` for all else, and ends in a
// slash, so that a rule covers just the keys that start with its own.

import { uploadFolder, withoutEnding } from '../links/endings.js';
import { caseKey, looseKey } from '../links/keys.js';

/** The key of a page, of an upload with its `files/`, or of another file's path. */
export function ruleKey(fullName: string): string {
  const isUpload = fullName.startsWith(uploadFolder);
  const key = looseKey(fullName.slice(isUpload ? uploadFolder.length : 0).toWellFormed());
  return `${isUpload ? 'u' : 'p'}/${key && `${key}/`}`;
}

/** `ruleKey` in SQL, for a row of the catalog's files. */
export const ruleKeyOfFile = `iif(kind = 'upload', 'u/', 'p/') || loose_key || '/'`;

/** The keys that a rule's path stands for. As in a link, it may have a page's ending. */
export function keysOfPath(typed: string): string[] {
  const path = barePath(typed);
  const names = [path, withoutEnding(path)].flatMap((name) => [name, uploadFolder + name]);
  // Whoever writes `Files/Plans` may mean the uploads.
  if (caseKey(`${path}/`).startsWith(uploadFolder)) {
    names.push(uploadFolder + path.slice(uploadFolder.length));
  }
  return [...new Set(names.map(ruleKey))];
}

/** A rule's path without what means nothing round it. */
export function barePath(typed: string): string {
  return typed.trim().replace(/^\.?\/|\/$/g, '');
}

/** The longest of some keys that covers another, or else `''`. */
export function longestStart(key: string, among: ReadonlyMap<string, unknown>): string {
  for (let end = key.lastIndexOf('/'); end > 0; end = key.lastIndexOf('/', end - 1)) {
    const start = key.slice(0, end + 1);
    if (among.has(start)) return start;
  }
  return '';
}
