// A file answers to its own name. A page may also answer to its folder's name, to its aliases and to
// its title. Each of these is a claim, and claims are all that the resolver knows of a wiki.

import { uploadFolder } from './endings.js';
import { looseKey } from './keys.js';
import { folderOf, leafOf } from './paths.js';

/** What a committed file is to the wiki. `other` files are reached only by their path. */
export type Kind = 'page' | 'upload' | 'other';

/** A file, with its name among its kind. */
export interface Claimant {
  readonly kind: Kind;
  readonly name: string;
  readonly path: string;
  /** When it last changed, in seconds since 1970. */
  readonly date: number;
}

/** One name that a file answers to. */
export interface Claim extends Claimant {
  readonly key: string;
  readonly by: 'name' | 'folder' | 'alias' | 'title';
}

/** What a page calls itself, besides its name. */
export interface OtherNames {
  readonly title?: string | undefined;
  readonly aliases: readonly string[];
}

/** The claims of a whole wiki. */
export interface Claims {
  /** Says that keys with these leaves are about to be asked for. */
  expect?(leafKeys: readonly string[]): void;
  /** The claims to a key. */
  to(key: string): readonly Claim[];
  /** Those too, and the claims to the same name inside any folder. */
  endingIn(key: string): readonly Claim[];
  /** The names of some pages anywhere under a folder: at least this many, if there are. */
  pagesUnder(folderKey: string, count: number): readonly string[];
}

/** The pages that stand for their folder, the better first. */
export const folderPages = ['index', 'readme'];

/** What the pages that stand round others are called in any folder, as case keys. GitLab writes them in lower case. */
export const frameNames = ['_sidebar', '_footer'] as const;

/** Whether a page is a sidebar or a footer. */
export function isFramePage(name: string): boolean {
  return frameNames.some((leaf) => leaf === leafOf(name).toLowerCase());
}

/** A name's key among claims. It runs backwards, so that names which end alike sort together. */
export function claimKey(name: string): string {
  const key = looseKey(name);
  return `${key.includes('/') ? key.split('/').reverse().join('/') : key}/`;
}

/** The key of the last part of the name that a key stands for. */
export function leafKey(key: string): string {
  return key.slice(0, key.indexOf('/') + 1);
}

/** The leaf keys of the folders round a name. Links to a folder depend on its holding a page. */
export function keysOfFolders(name: string): string[] {
  return name.split('/').slice(0, -1).map(claimKey);
}

/** All that a file answers to. */
export function claimsOf(file: Claimant, other: OtherNames = { aliases: [] }): Claim[] {
  const { kind, name, path, date } = file;
  const claim = (by: Claim['by'], to: string): Claim => {
    return { kind, name, path, date, by, key: claimKey(to.toWellFormed()) };
  };
  const claims = [claim('name', fullNameOf(file))];
  if (kind !== 'page') return claims;
  if (isFolderPage(name)) claims.push(claim('folder', folderOf(name)));
  if (other.title !== undefined) claims.push(claim('title', other.title));
  return [...claims, ...other.aliases.map((alias) => claim('alias', alias))];
}

/** Whether a page's name lets it stand for its folder. */
export function isFolderPage(name: string): boolean {
  return folderPageRank(name) >= 0;
}

/** Of two pages that could stand for a folder, the lower does. */
export function folderPageRank(name: string): number {
  return folderPages.indexOf(leafOf(name).toLowerCase());
}

/** To a user, pages and uploads share one set of names: an upload's starts with `files/`. */
export function fullNameOf({ kind, name }: Pick<Claimant, 'kind' | 'name'>): string {
  return kind === 'upload' ? uploadFolder + name : name;
}
