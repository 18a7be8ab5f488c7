/** Thrown when a page has used up its budget. */
export class OverBudget extends Error {}

/** A piece of work that has a price. */
export type Priced = keyof typeof prices;

const stepsPerPage = 1_000_000;
/** A link costs the engine little, but the wiki must look each one up. */
const linksPerPage = 25_000;

/** The price of each piece of work, roughly in proportion to the time that it takes. */
const prices = {
  line: 3,
  node: 4,
  link: 8,
  placeholder: 10,
  /** The id of a heading or term, and its entry in the contents. */
  anchor: 16,
  /** One turn of any of markdown-it's loops. */
  markdownStep: 0.25,
  /** Trying every inline rule, only to find that a character is text. */
  markdownMiss: 4,
  markdownBlockToken: 1.5,
  markdownInlineToken: 5,
  /** The text of one paragraph, heading or cell. */
  markdownPassage: 4,
  sanitisedTag: 80,
  /** A character that a variable or a reference link repeats. */
  repeatedCharacter: 0.25,
};

/**
 * Bounds the work done on one page. Linear time is not enough, because 2 MB can spell a million
 * table cells, and a variable or a reference link multiplies what it is given.
 */
export class Budget {
  #left: number;
  #linksLeft = linksPerPage;

  /** @param passes For work that goes over a page several times. */
  constructor(passes = 1) {
    this.#left = passes * stepsPerPage;
  }

  /** @throws {OverBudget} */
  spend(work: Priced, count = 1): void {
    this.#left -= prices[work] * count;
    if (work === 'link') this.#linksLeft -= count;
    if (this.#left < 0 || this.#linksLeft < 0) throw new OverBudget();
  }
}
