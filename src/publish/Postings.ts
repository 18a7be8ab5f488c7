import { flattened } from '../text/flattened.js';

/** A list of numbers for each word. The lists are chains in one array: a site may have a million words that occur once. */
export class Postings {
  /** Each word's newest link. */
  readonly #newest = new Map<string, number>();
  /** A link is a number, and then where the link before it is. 0 is nowhere. */
  #links = new Uint32Array(1024);
  #length = 2;

  get words(): Iterable<string> {
    return this.#newest.keys();
  }

  add(word: string, value: number): void {
    if (this.#length === this.#links.length) {
      const full = this.#links;
      (this.#links = new Uint32Array(2 * full.length)).set(full);
    }
    const before = this.#newest.get(word);
    this.#links[this.#length] = value;
    this.#links[this.#length + 1] = before ?? 0;
    // A slice of a text would keep all of it in memory.
    this.#newest.set(before === undefined ? flattened(word) : word, this.#length);
    this.#length += 2;
  }

  /** In the order in which they were added. */
  of(word: string): number[] {
    const values = [];
    for (let at = this.#newest.get(word); at; at = this.#links[at + 1]) {
      values.push(this.#links[at] ?? 0);
    }
    return values.reverse();
  }
}
