// How paths in the repository and names in the wiki correspond.
import { readablePath } from '../git/paths.js';
import { fullNameOf, type Kind } from '../links/claims.js';
import { endingOf, flavourOf, formatOf, uploadFolder, withoutEnding } from '../links/endings.js';
import { titleInName } from '../links/keys.js';
import { leafOf } from '../links/paths.js';
import type { Source } from '../markup/index.js';

export type { Kind };

/** A file's kind, and its name among that kind. */
export interface Identity {
  readonly kind: Kind;
  readonly name: string;
}

const dotFile = /(?:^|\/)\./;

/** Where Azure DevOps and GitBook keep the pictures of their pages. */
const assetFolder = /(?<=^|\/)\.(?:attachments|gitbook\/assets)\//;

/** A dot and a capital start a word such as `.NET`, and not a program's settings. */
const dottedWord = /(?<=^|\/)\.(?=\p{Lu}[^/]*$)/u;

/** What the file at a path is. Dot files and all in dot folders are nothing: they are never served. */
export function identify(path: string): Identity | undefined {
  const name = normalPath(path);
  if (name.startsWith(uploadFolder)) {
    return dotFile.test(name)
      ? undefined
      : { kind: 'upload', name: name.slice(uploadFolder.length) };
  }
  const stem = withoutEnding(name);
  if (stem !== name && leafOf(stem) !== '' && !isHiddenPage(stem)) {
    return { kind: 'page', name: stem };
  }
  return dotFile.test(name.replace(assetFolder, '')) ? undefined : { kind: 'other', name };
}

/** The full name of the page or upload at a path. Anything else goes by its path. */
export function nameAt(path: string): string {
  const identity = identify(path);
  return identity ? fullNameOf(identity) : normalPath(path);
}

/** Whether a dot would hide the page of this name. */
export function isHiddenPage(name: string): boolean {
  return dotFile.test(name) && dotFile.test(name.replace(dottedWord, ''));
}

/** The page or upload that a name stands for. An upload's starts with `files/`, which no page's may. */
export function identityOf(fullName: string): Identity {
  return fullName.startsWith(uploadFolder)
    ? { kind: 'upload', name: fullName.slice(uploadFolder.length) }
    : { kind: 'page', name: fullName };
}

/** The full name of the upload that is called so among uploads. */
export function uploadName(name: string): string {
  return uploadFolder + name;
}

/** A page's file and its text, as the markup engine takes them. */
export function sourceFrom({ name, path }: { name: string; path: string }, text: string): Source {
  return { name, format: formatOf(path), flavour: flavourOf(path), text };
}

/** The title of a page that gives itself none, if the tool that named its file put one there. */
export function impliedTitle(path: string): string | undefined {
  const isMarkdown = endingOf(path) !== '' && formatOf(path) === 'md';
  return isMarkdown ? titleInName(leafOf(withoutEnding(normalPath(path)))) : undefined;
}

/** A path as it would be typed. */
export function normalPath(path: string): string {
  return readablePath(path).normalize('NFC');
}
