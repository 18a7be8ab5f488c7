import { statSync } from 'node:fs';
import { perTurn } from './per-turn.js';

/** Tells when a file has changed, cheaply enough to be asked on every request. */
export class WatchedFile {
  readonly #path: string;
  readonly #look = perTurn(() => this.#stamp());
  #seen: string;

  constructor(path: string) {
    this.#path = path;
    this.#seen = this.#stamp();
  }

  /** Whether it has been written, replaced, made or removed since this was last asked. */
  hasChanged(): boolean {
    const before = this.#seen;
    this.#seen = this.#look();
    return this.#seen !== before;
  }

  #stamp(): string {
    try {
      const stats = statSync(this.#path, { throwIfNoEntry: false });
      return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : 'missing';
    } catch {
      return 'unreadable';
    }
  }
}
