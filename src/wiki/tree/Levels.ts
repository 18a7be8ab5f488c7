import type { Tables } from '../../catalog/tables/Tables.js';
import type { Level } from './Level.js';
import { Tree } from './Tree.js';

/** Sorts as people do in a language, with 2 before 10. */
export function naturalOrder(language: string): Intl.Collator {
  return new Intl.Collator(language, { numeric: true });
}

/** Keeps the tree's sorted levels for as long as no name, title or order changes. */
export class Levels {
  readonly #language: string;
  #collator: Intl.Collator | undefined;
  #kept = { stamp: '', levels: new Map<string, Level>() };

  constructor(language: string) {
    this.#language = language;
  }

  /**
   * Runs a task on the tree of some tables.
   *
   * @param generation Of the repository's surroundings, by which one commit may come to read differently.
   */
  use<T>(tables: Tables, generation: number, task: (tree: Tree) => T): T {
    return tables.together(() => {
      const stamp = `${generation} ${tables.folders.shape}`;
      if (stamp !== this.#kept.stamp) this.#kept = { stamp, levels: new Map() };
      this.#collator ??= naturalOrder(this.#language);
      return task(
        new Tree((folder) => tables.folders.contentsOf(folder), this.#collator, this.#kept.levels),
      );
    });
  }
}
