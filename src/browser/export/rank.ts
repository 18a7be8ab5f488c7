import { weights, type WordList } from '../../publish/search-format.js';
import { slipsAllowed, slipsBetween } from '../../text/typos.js';

/** A typed word, and how well each page has it. */
export interface Match {
  /** The site's own word, if the typed one was misspelled. */
  readonly meant: string | undefined;
  readonly scores: ReadonlyMap<number, number>;
}

const shortestQuestion = 3;

/** Finds a word, those that it starts, and those that it only adds an ending to. Failing those, the nearest. */
export function matchOf(typed: string, words: WordList, pageCount: number): Match {
  const forms = words.filter(
    ([word]) =>
      word === typed ||
      (typed.length >= 3 && word.startsWith(typed)) ||
      (word.length >= Math.max(4, typed.length - 3) && typed.startsWith(word)),
  );
  const nearest = forms.length > 0 ? undefined : nearestTo(typed, words);
  const best = new Map<number, number>();
  for (const [word, pages] of nearest ? [nearest] : forms) {
    let page = 0;
    for (const code of pages) {
      page += Math.floor(code / weights);
      const weight = (code % weights) * (word === typed ? 1 : 0.6);
      best.set(page, Math.max(best.get(page) ?? 0, weight));
    }
  }
  const rarity = Math.log(1 + pageCount / (1 + best.size));
  return {
    meant: nearest?.[0],
    scores: new Map(Array.from(best, ([page, weight]) => [page, rarity * Math.sqrt(weight)])),
  };
}

/** The pages that have every word, best first. For a question, some of its words will do. */
export function ranked(matches: readonly Match[]): number[] {
  const totals = new Map<number, number>();
  for (const { scores } of matches) {
    for (const [page, score] of scores) totals.set(page, (totals.get(page) ?? 0) + score);
  }
  return [...totals]
    .filter(
      ([page]) =>
        matches.length >= shortestQuestion || matches.every(({ scores }) => scores.has(page)),
    )
    .sort((a, b) => b[1] - a[1])
    .map(([page]) => page);
}

function nearestTo(typed: string, words: WordList): WordList[number] | undefined {
  return words
    .map((entry) => ({ entry, slips: slipsBetween(typed, entry[0]) }))
    .filter(({ slips }) => slips <= slipsAllowed(typed))
    .sort((a, b) => a.slips - b.slips || b.entry[1].length - a.entry[1].length)[0]?.entry;
}
