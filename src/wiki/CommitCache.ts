import { LRUCache } from 'lru-cache';
import type { Oid } from '../git/types.js';

/** A value, and when it goes stale, in milliseconds since 1970. That may be `Infinity`. */
export interface Perishable<T> {
  readonly value: T;
  readonly until: number;
}

/** Stands for an entry's key and small fields, so that empty pages are not free. */
const overhead = 500;

/**
 * Rendered things, keyed by the commit that HEAD stood at. A body shows which of its links exist, so
 * any commit may change it. No entry is ever corrected: those of old commits fall out unused.
 */
export class CommitCache<T> {
  readonly #entries: LRUCache<string, Perishable<T>>;

  constructor(maxCharacters: number, charactersIn: (value: T) => number) {
    this.#entries = new LRUCache({
      maxSize: maxCharacters,
      sizeCalculation: ({ value }, key) => overhead + key.length + charactersIn(value),
    });
  }

  get(head: Oid | undefined, key: string): T | undefined {
    const entry = this.#entries.get(`${head ?? ''} ${key}`);
    return entry && Date.now() < entry.until ? entry.value : undefined;
  }

  set(head: Oid | undefined, key: string, entry: Perishable<T>): void {
    this.#entries.set(`${head ?? ''} ${key}`, entry);
  }
}
