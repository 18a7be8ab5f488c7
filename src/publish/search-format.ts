// The search index of an exported site, which the export writes and the browser reads. Its parts are
// scripts, since a page that is opened from a disk can load nothing else.

/** Each part adds itself to the array of this name on `window`, at its own position. */
export const partsName = 'pwpSearch';

/** The first part. */
export type PageList = readonly (readonly [title: string, href: string, lead: string])[];

/**
 * Each further part: words, and the pages that have them. A page is one number: how far down the list it is
 * from the one before, times `weights`, plus the word's weight there.
 */
export type WordList = readonly (readonly [word: string, pages: readonly number[]])[];

/** A word's weight on a page is below this. */
export const weights = 16;

/** Words that start with one letter share a part, so that it also has their other forms and misspellings. */
export function partFor(word: string, wordParts: number): number {
  return 1 + (word.charCodeAt(0) % wordParts);
}
