import { LRUCache } from 'lru-cache';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Level } from './Level.js';
import { Tree } from './Tree.js';

/** Sorts as people do in a language, with 2 before 10. */
export function naturalOrder(language: string): Intl.Collator {
  return new Intl.Collator(language, { numeric: true });
}

/** Of all the trees that users with different rights see. One tree may have more. */
const mostEntries = 60_000;

/** Keeps the tree's sorted levels for as long as no name, title or order changes. */
export class Levels {
  readonly #language: string;
  #collator: Intl.Collator | undefined;
  #stamp = '';
  /** By the mask of those who see them. */
  readonly #trees = new LRUCache<string, Map<string, Level>>({ maxSize: mostEntries });

  constructor(language: string) {
    this.#language = language;
  }

  /**
   * Runs a task on the tree of some tables.
   *
   * @param mask Of the sight that they are narrowed to.
   * @param generation Of the repository's surroundings, by which one commit may come to read differently.
   */
  use<T>(tables: Tables, mask: string, generation: number, task: (tree: Tree) => T): T {
    return tables.together(() => {
      const stamp = `${generation} ${tables.folders.shape()}`;
      if (stamp !== this.#stamp) this.#trees.clear();
      this.#stamp = stamp;
      this.#collator ??= naturalOrder(this.#language);
      const levels = this.#trees.get(mask) ?? new Map<string, Level>();
      const result = task(
        new Tree((folder) => tables.folders.contentsOf(folder), this.#collator, levels),
      );
      const entries = [...levels.values()].reduce((sum, { entries }) => sum + entries.length, 10);
      // The cache takes a new size only with a new entry.
      this.#trees.delete(mask);
      this.#trees.set(mask, levels, { size: Math.min(entries, mostEntries) });
      return result;
    });
  }
}
