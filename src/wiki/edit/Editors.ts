import { LRUCache } from 'lru-cache';

/** Someone who opened a page's editor, and has not saved since. */
export interface Visit {
  /** Tells one browser from another. */
  readonly visitor: string;
  /** Empty if it is not known. */
  readonly author: string;
  readonly date: Date;
}

const lately = 15 * 60 * 1000;
const maxVisitsPerPage = 5;

/** Who has opened which editor lately. It is only a notice: it blocks nobody, and a restart clears it. */
export class Editors {
  readonly #visits = new LRUCache<string, Visit[]>({ max: 1000 });

  /** Notes a visit, and gives those of others. */
  open(page: string, visitor: string, author: string): Visit[] {
    const others = this.#others(page, visitor);
    const visit = { visitor, author, date: new Date(Date.now()) };
    this.#visits.set(page, [visit, ...others].slice(0, maxVisitsPerPage));
    return others;
  }

  leave(page: string, visitor: string): void {
    this.#visits.set(page, this.#others(page, visitor));
  }

  #others(page: string, visitor: string): Visit[] {
    return (this.#visits.get(page) ?? []).filter(
      (visit) => visit.visitor !== visitor && Date.now() - visit.date.getTime() < lately,
    );
  }
}
