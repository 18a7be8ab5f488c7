import { LRUCache } from 'lru-cache';
import type { Oid } from '../git/types.js';
import type { Page } from './view.js';

const maxCharacters = 24_000_000;
/** Stands for an entry's key and small fields, so that empty pages are not free. */
const overhead = 500;

/**
 * Rendered pages, keyed by the commit that HEAD stood at. A body shows which of its links exist, so
 * any commit may change it; no entry is ever corrected, and those of old commits fall out unused.
 */
export class PageCache {
  readonly #entries = new LRUCache<string, { page: Page; until: number }>({
    maxSize: maxCharacters,
    sizeCalculation: ({ page }) => overhead + page.text.length + page.html.length,
  });

  get(head: Oid | undefined, address: string): Page | undefined {
    const entry = this.#entries.get(`${head ?? ''} ${address}`);
    return entry && Date.now() < entry.until ? entry.page : undefined;
  }

  /** Keeps a page until a time in milliseconds since 1970, which may be `Infinity`. */
  set(head: Oid | undefined, address: string, page: Page, until: number): void {
    this.#entries.set(`${head ?? ''} ${address}`, { page, until });
  }
}
