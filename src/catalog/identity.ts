// How paths in the repository and names in the wiki correspond.
import { readablePath } from '../git/paths.js';
import { uploadFolder, type Format } from '../markup/index.js';

/** What a committed file is to the wiki. `other` files are reached only by their path. */
export type Kind = 'page' | 'upload' | 'other';

/** A file's kind, and its name among that kind. */
export interface Identity {
  readonly kind: Kind;
  readonly name: string;
}

export { uploadFolder };

const pageEnding = /\.(?:pwp|md)$/;

/** What the file at a path is. Dot files and all in dot folders are nothing: they are never served. */
export function identify(path: string): Identity | undefined {
  if (/(?:^|\/)\./.test(path)) return undefined;
  const name = normalPath(path);
  if (name.startsWith(uploadFolder)) {
    return { kind: 'upload', name: name.slice(uploadFolder.length) };
  }
  return pageEnding.test(name)
    ? { kind: 'page', name: withoutEnding(name) }
    : { kind: 'other', name };
}

/** The markup of the page at a path. */
export function formatOf(path: string): Format {
  return /\.md$/i.test(path) ? 'md' : 'pwp';
}

/** A name without `.pwp` or `.md`. */
export function withoutEnding(name: string): string {
  return name.replace(pageEnding, '');
}

/** A path as it would be typed. */
export function normalPath(path: string): string {
  return readablePath(path).normalize('NFC');
}

/** Equal for names that Windows or macOS would take for one file. */
export function caseKey(name: string): string {
  // Lower case spells sigma in two ways, by what follows it.
  return name.normalize('NFC').toLowerCase().replaceAll('ς', 'σ');
}

/** Equal for names that a link or an address may use for one another. */
export function looseKey(name: string): string {
  return caseKey(name).replace(/[_-]/g, ' ');
}
