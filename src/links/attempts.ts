// The places in which a link is looked for, in order. Each tool has its own idea of where a link
// starts from. They seldom disagree on a link that works, so one order serves them all.

import { percentDecode } from './addresses.js';
import { endingOf, hasExtension, uploadFolder } from './endings.js';
import { folderOf, foldersAbove, follow, within } from './paths.js';
import type { Origin, Reference } from './references.js';
import { isScreen } from './screens.js';

/** Where a link starts from. A rename keeps that. */
export type Start =
  | 'root'
  | 'folder' // The page's folder.
  | 'page' // The page itself, as if it were a folder.
  | 'nearby'; // Wherever the name is found.

/** One thing that a link may mean. */
export interface Attempt {
  /** Something of this very name; with a name that ends so; with this alias or title; a folder's list. */
  readonly match: 'name' | 'end' | 'alias' | 'list';
  readonly kind: 'page' | 'file';
  readonly name: string;
  readonly start: Start;
  /** What was typed after a page's name, such as `.md`. */
  readonly ending?: string;
  /** What was typed before a name from the root, such as `/en/`. */
  readonly prefix?: string;
  /** It counts only in a wiki without this folder. */
  readonly unlessFolder?: string;
}

type Place = Omit<Attempt, 'kind' | 'ending'>;

const startsWithDots = /^\.\.?(?:\/|$)/;
const locale = /^[a-z]{2}(?:-[a-z]{2,4})?(?=\/)/i;

/** What comes before a name in an address of this wiki, or of a wiki on GitHub, GitLab or Gitea. */
const wikiAddress = /^(?:(?:.*?\/)?wikis?\/|\/raw\/)(?=.)/;

/** What a reference may mean, the likeliest first. */
export function attemptsFor(reference: Reference, from: Origin): Iterable<Attempt> {
  const { spelling, text, isMedia } = reference;
  switch (spelling) {
    case 'upload-name':
      return [uploadAttempt(text)];
    case 'upload-address':
      return [uploadAttempt(percentDecode(text))];
    case 'address':
      return byAddress(percentDecode(text), isMedia, from);
    default:
      return byName(text, isMedia, from);
  }
}

function uploadAttempt(name: string): Attempt {
  return { match: 'name', kind: 'file', name: uploadFolder + name, start: 'root' };
}

/** A page anywhere comes before a file anywhere. */
function* byName(typed: string, isMedia: boolean, from: Origin): Generator<Attempt> {
  const isFile = isMedia || typed.startsWith(uploadFolder);
  if (!isFile) for (const place of placesOfName(typed, false, from)) yield* pagesAt(place);
  for (const place of placesOfName(typed, isMedia, from)) yield { ...place, kind: 'file' };
  if (isFile) return;
  if (!isPath(typed)) yield { match: 'alias', kind: 'page', name: typed, start: 'nearby' };
  if (typed.endsWith('/')) yield* lists(placesOfName(typed, false, from));
}

function* placesOfName(typed: string, isMedia: boolean, from: Origin): Generator<Place> {
  if (typed.startsWith('/')) {
    yield* at('root', '', typed, '/');
    return;
  }
  if (startsWithDots.test(typed)) {
    yield* byDots(typed, from);
    return;
  }

  const name = typed.endsWith('/') ? typed.slice(0, -1) : typed;
  const root: Place = { match: 'name', name, start: 'root' };
  const isRootLast = from.flavour === 'ikiwiki';
  if (isRootLast) yield nearby(from.name, name);
  else if (isMedia && from.name.includes('/')) yield nearby(folderOf(from.name), name);
  if (!isRootLast) yield root;
  for (const folder of foldersAbove(from.name).slice(0, -1)) yield nearby(folder, name);
  if (isRootLast) yield root;
  yield { match: 'end', name, start: 'nearby' };
}

/** Both a page and a file are tried at each place, as `Angular.js` may be a page and `LICENSE` a file. */
function* byAddress(path: string, isMedia: boolean, from: Origin): Generator<Attempt> {
  const looksLikeFile = isMedia || (hasExtension(path) && endingOf(path) === '');
  for (const place of placesOfAddress(path, looksLikeFile, from)) {
    const file: Attempt = { ...place, kind: 'file' };
    const isFileFirst = looksLikeFile || place.name.startsWith(uploadFolder);
    if (isFileFirst) yield file;
    if (!isMedia) yield* pagesAt(place).reverse();
    if (!isFileFirst) yield file;
    if (!isMedia && path.endsWith('.html')) yield withEnding(place, '.html');
  }
  if (isMedia || isScreen(path)) return;
  if (!isPath(path)) yield { match: 'alias', kind: 'page', name: path, start: 'nearby' };
  yield* lists(placesOfAddress(path, false, from));
}

function* placesOfAddress(path: string, isFile: boolean, from: Origin): Generator<Place> {
  if (path.startsWith('/')) {
    yield* placesFromRoot(path, isFile, from);
    return;
  }
  const name = path.replace(/^\.\//, '');
  if (name === '' || startsWithDots.test(name)) {
    yield* byDots(path, from);
    // A browser stops at the root.
    const isBeyondRoot = follow(folderOf(from.name), path) === undefined;
    if (isBeyondRoot) yield* at('root', '', name.replace(/^(?:\.\.\/)+/, ''));
  } else {
    yield* at('folder', folderOf(from.name), name);
    const plain = follow('', name);
    if (plain) yield* placesOfName(plain, false, from);
  }
  const prefix = wikiAddress.exec(path)?.[0];
  if (prefix !== undefined && /^(?:\.\.?\/)*wiki/.test(path)) {
    yield* at('root', '', path.slice(prefix.length), prefix);
  }
}

function* placesFromRoot(path: string, isFile: boolean, from: Origin): Generator<Place> {
  yield* at('root', '', path, '/');
  const prefix = wikiAddress.exec(path)?.[0];
  if (prefix !== undefined) yield* at('root', '', path.slice(prefix.length), prefix);
  if (isScreen(path)) return;

  // Wiki.js puts a language before each address, and before files only in some set-ups.
  const language = locale.exec(path.slice(1))?.[0];
  if (language !== undefined) {
    const places = at('root', '', path.slice(language.length + 1), `/${language}/`);
    yield* places.map((place) => ({ ...place, unlessFolder: language }));
  }
  // A site's root may be a folder of the repository, such as `docs`.
  const roots = isFile ? foldersAbove(from.name).slice(0, -1) : (locale.exec(from.name) ?? []);
  for (const folder of roots) yield* at('nearby', folder, path);
}

/** Wiki.js, MkDocs and ikiwiki serve a page as a folder, so there a sibling is one step up. */
function byDots(path: string, from: Origin): Place[] {
  return [...at('folder', folderOf(from.name), path), ...at('page', from.name, path)];
}

function at(start: Start, folder: string, path: string, prefix = ''): Place[] {
  const name = follow(folder, path);
  return name === undefined ? [] : [{ match: 'name', name, start, prefix }];
}

function nearby(folder: string, name: string): Place {
  return { match: 'name', name: within(folder, name), start: 'nearby' };
}

/** The page of that name; and the page in the file of that name. */
function pagesAt(place: Place): Attempt[] {
  const page: Attempt = { ...place, kind: 'page' };
  const ending = endingOf(place.name);
  return ending === '' ? [page] : [page, withEnding(place, ending)];
}

function withEnding(place: Place, ending: string): Attempt {
  return { ...place, kind: 'page', name: place.name.slice(0, -ending.length), ending };
}

function* lists(places: Iterable<Place>): Generator<Attempt> {
  for (const place of places) {
    if (place.match === 'name') yield { ...place, match: 'list', kind: 'page' };
  }
}

/** Whether a text says where it starts from. */
export function isPath(text: string): boolean {
  return text.startsWith('/') || startsWithDots.test(text);
}
