/** Thrown when a page has used up its budget. */
export class OverBudget extends Error {}

const stepsPerPage = 1_000_000;

/** The price of each piece of work, roughly in proportion to the time that it takes. */
const prices = {
  line: 2,
  node: 3,
  link: 8,
  /** One turn of any of markdown-it's loops. */
  markdownStep: 0.25,
  markdownToken: 2,
  sanitisedTag: 80,
  /** A character that a variable or a reference link repeats. */
  repeatedCharacter: 0.25,
};

/**
 * Bounds the work done on one page. Linear time is not enough, because 2 MB can spell a million
 * table cells, and a variable or a reference link multiplies what it is given.
 */
export class Budget {
  #left = stepsPerPage;

  /** @throws {OverBudget} */
  spend(work: keyof typeof prices, count = 1): void {
    this.#left -= prices[work] * count;
    if (this.#left < 0) throw new OverBudget();
  }
}
