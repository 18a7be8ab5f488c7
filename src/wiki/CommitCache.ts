import { LRUCache } from 'lru-cache';
import type { Tables } from '../catalog/tables/Tables.js';
import { Transcript } from '../catalog/Transcript.js';
import type { Oid } from '../git/types.js';

/** A value, and when it goes stale, in milliseconds since 1970. That may be `Infinity`. */
export interface Perishable<T> {
  readonly value: T;
  readonly until: number;
}

/** Makes a value, which may serve later commits too. So all it knows of HEAD must come from these tables. */
export type Maker<T> = (tables: Tables) => Promise<Perishable<T>>;

interface Entry<T> extends Perishable<T> {
  readonly commit: Oid | undefined;
  readonly transcript: Transcript;
}

const maxCharacters = 12_000_000;
/** Stands for an entry's small fields, and for what the views keep with it. */
const overhead = 2000;

/**
 * Rendered things, each for one commit. A body shows which of its links exist, so any commit may
 * change it. No entry is ever corrected: for another commit, the catalog is asked again all that it
 * was asked for the entry, and the entry is made anew unless every answer is the same.
 */
export class CommitCache<T> {
  readonly #entries: LRUCache<string, Entry<T>>;
  /** Those who ask for something that is being made wait for the same result. */
  readonly #making = new Map<string, Promise<T>>();

  constructor(charactersIn: (value: T) => number) {
    this.#entries = new LRUCache({
      maxSize: maxCharacters,
      sizeCalculation: ({ value, transcript }, key) =>
        overhead + transcript.size + key.length + charactersIn(value),
    });
  }

  get(commit: Oid | undefined, key: string): T | undefined {
    const entry = this.#unexpired(key);
    return entry && entry.commit === commit ? entry.value : undefined;
  }

  /** Gives what `get` lacked, and keeps it for the commit that the tables reflect. */
  fill(tables: Tables, key: string, make: Maker<T>): Promise<T> {
    const { version, commit } = tables;
    const id = `${commit ?? ''} ${version} ${key}`;
    const filling = async (): Promise<T> => {
      const entry = this.#stillTrue(tables, key) ?? (await made(tables, make));
      // If the catalog has moved on meanwhile, the entry may mix two commits.
      if (tables.version === version) this.#entries.set(key, { ...entry, commit });
      return entry.value;
    };
    const result = this.#making.get(id) ?? filling().finally(() => this.#making.delete(id));
    this.#making.set(id, result);
    return result;
  }

  #unexpired(key: string): Entry<T> | undefined {
    const entry = this.#entries.get(key);
    return entry && Date.now() < entry.until ? entry : undefined;
  }

  #stillTrue(tables: Tables, key: string): Entry<T> | undefined {
    const entry = this.#unexpired(key);
    return entry && tables.agreeWith(entry.transcript) ? entry : undefined;
  }
}

async function made<T>(tables: Tables, make: Maker<T>): Promise<Omit<Entry<T>, 'commit'>> {
  const transcript = new Transcript();
  return { ...(await make(tables.notedIn(transcript))), transcript };
}
