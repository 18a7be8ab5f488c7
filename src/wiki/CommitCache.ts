import { LRUCache } from 'lru-cache';
import type { Oid } from '../git/types.js';

/** A value, and when it goes stale, in milliseconds since 1970. That may be `Infinity`. */
export interface Perishable<T> {
  readonly value: T;
  readonly until: number;
}

/** Stands for an entry's small fields, and for what the views keep with it. */
const overhead = 2000;

/**
 * Rendered things, for the commit that HEAD stands at. A body shows which of its links exist, so any
 * commit may change it. No entry is ever corrected: another commit finds the cache empty.
 */
export class CommitCache<T> {
  readonly #entries: LRUCache<string, Perishable<T>>;
  #commit: Oid | undefined;
  /** Those who ask for something that is being made wait for the same result. */
  #making = new Map<string, Promise<T>>();

  constructor(maxCharacters: number, charactersIn: (value: T) => number) {
    this.#entries = new LRUCache({
      maxSize: maxCharacters,
      sizeCalculation: ({ value }, key) => overhead + key.length + charactersIn(value),
    });
  }

  get(commit: Oid | undefined, key: string): T | undefined {
    const entry = commit === this.#commit ? this.#entries.get(key) : undefined;
    return entry && Date.now() < entry.until ? entry.value : undefined;
  }

  /** Makes what `get` lacked, and keeps it. */
  fill(commit: Oid | undefined, key: string, make: () => Promise<Perishable<T>>): Promise<T> {
    if (commit !== this.#commit) {
      this.#commit = commit;
      this.#entries.clear();
      this.#making = new Map();
    }
    const making = this.#making;
    const keep = (entry: Perishable<T>): T => {
      if (making === this.#making) this.#entries.set(key, entry);
      return entry.value;
    };
    const result =
      making.get(key) ??
      make()
        .then(keep)
        .finally(() => making.delete(key));
    making.set(key, result);
    return result;
  }
}
