/** What the end of a file's name says of it. */

import { splitAddress } from './addresses.js';

/** The two markups. Each is also the ending of its new pages' files. */
export const formats = ['pwp', 'md'] as const;

/** One of them. */
export type Format = (typeof formats)[number];

/** A tool whose pages have an ending of their own, and a few rules that others would not expect. */
export type Flavour = 'ikiwiki' | 'gitit';

/** What a file can be shown as, inside a page. */
export type Medium = 'image' | 'video' | 'audio';

/** The repository's folder of uploads. */
export const uploadFolder = 'files/';

/** What a page's file may end in, in any letter case. */
export const pageEndings: readonly string[] = ['.pwp', '.md', '.markdown', '.mdwn', '.page'];

/** The endings of markups that the wiki does not read. */
export const foreignEndings: readonly string[] =
  '.adoc .asciidoc .creole .mediawiki .org .rdoc .rst .textile .wiki'.split(' ');

const flavours: Partial<Record<string, Flavour>> = { '.mdwn': 'ikiwiki', '.page': 'gitit' };

const media: readonly (readonly [Medium, RegExp])[] = [
  ['image', /\.(?:gif|jpe?g|png|svg|webp|avif)$/i],
  ['video', /\.(?:mp4|m4v|webm|ogv|mov|mkv)$/i],
  ['audio', /\.(?:mp3|m4a|wav|ogg|oga|opus|flac|aac)$/i],
];

/** The page's ending that a name or path has, as it is spelled there, or else `''`. */
export function endingOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot >= 0 && pageEndings.includes(path.slice(dot).toLowerCase()) ? path.slice(dot) : '';
}

/** A name or path without a page's ending. */
export function withoutEnding(path: string): string {
  return path.slice(0, path.length - endingOf(path).length);
}

/** The markup of the page at a path. */
export function formatOf(path: string): Format {
  return ['', '.pwp'].includes(endingOf(path).toLowerCase()) ? 'pwp' : 'md';
}

/** The tool that the page at a path was written for, if its ending tells. */
export function flavourOf(path: string): Flavour | undefined {
  return flavours[endingOf(path).toLowerCase()];
}

/**
 * Git can hold several files of one page's name, such as `A.pwp` and `A.md`, or the name in two
 * Unicode forms. The greatest of these values gets the name, and the others go by their paths.
 */
export function precedenceOf(path: string): string {
  return `${/\.(?:pwp|md)$/.test(path) ? 1 : 0}${path}`;
}

/** What the path of an address ends as. */
export function mediumOf(address: string): Medium | undefined {
  const path = splitAddress(address).path.replace(/^(?:[a-z]+:)?\/\/[^/]*|^(?:mailto|tel):.*/i, '');
  return media.find(([, ending]) => ending.test(path))?.[0];
}

/** Whether the path of an address ends as an image's does. */
export function isImage(address: string): boolean {
  return mediumOf(address) === 'image';
}

/** Whether a path ends in a file extension that starts with a letter. */
export function hasExtension(path: string): boolean {
  return /[^.]\.[a-z][a-z\d]*$/i.test(path);
}
