import { perTurn } from './per-turn.js';
import { stampOf } from './stamp.js';

/** Tells when a file has changed, cheaply enough to be asked on every request. */
export class WatchedFile {
  readonly #path: string;
  #look = perTurn(() => stampOf(this.#path));
  #seen: string;

  constructor(path: string) {
    this.#path = path;
    this.#seen = stampOf(path);
  }

  /** Takes the file as it is now for seen. For after a change of one's own. */
  catchUp(): void {
    this.#look = perTurn(() => stampOf(this.#path));
    this.hasChanged();
  }

  /** Whether it has been written, replaced, made or removed since this was last asked. */
  hasChanged(): boolean {
    const before = this.#seen;
    this.#seen = this.#look();
    return this.#seen !== before;
  }
}
