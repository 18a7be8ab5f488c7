// Ranks the files that have only some words of a question. SQLite's own ranking would count each form
// of a word as another word, and so favour long pages that say "use", "used" and "using".

/** Where one word of a question is. */
export interface Occurrences {
  /** Files, each with its BM25, the best first. */
  readonly anywhere: readonly (readonly [id: number, score: number])[];
  /** Those that have it in a name or title. */
  readonly inNames: readonly number[];
}

/** Shares of a word's worth: for having it at all, for being about it, and for being called by it. */
const share = { has: 0.5, isAbout: 0.5, isCalled: 0.6 };

/** The files' ids, best first. A rare word is worth more than a common one. */
export function rankedByGist(words: readonly Occurrences[], fileCount: number): number[] {
  const totals = new Map<number, number>();
  const add = (id: number, worth: number): unknown => totals.set(id, (totals.get(id) ?? 0) + worth);
  const rarityOf = ({ length }: readonly unknown[]): number => Math.log(1 + fileCount / length);
  for (const { anywhere, inNames } of words) {
    const [rarity, best] = [rarityOf(anywhere), anywhere[0]?.[1] ?? 1];
    for (const [id, score] of anywhere) {
      add(id, rarity * (share.has + (share.isAbout * score) / best));
    }
    for (const id of inNames) add(id, rarityOf(inNames) * share.isCalled);
  }
  return [...totals].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([id]) => id);
}
