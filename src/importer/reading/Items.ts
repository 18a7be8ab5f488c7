import { typedName } from '../decoding/old-text.js';
import type { SourceFile } from './SourceFile.js';

/** What PWP stores. */
export type ItemKind = 'page' | 'upload';

/** An earlier copy of a page or upload. */
export interface Revision {
  readonly file: SourceFile;
  /** When the next one took its place, in seconds since 1970. */
  readonly replaced: number;
}

/** A page or upload of an installation, with every file that holds a state of it. */
export interface Item {
  readonly kind: ItemKind;
  /** As PWP showed it. */
  readonly name: string;
  current?: SourceFile;
  erased?: SourceFile;
  readonly revisions: Revision[];
}

/** The pages and uploads found so far, by the bytes of their names. */
export class Items {
  readonly all: Item[] = [];
  readonly #byBytes = new Map<string, Item>();
  // A move between servers can leave one name in two encodings.
  readonly #byName = new Map<string, Item>();
  readonly #legacy: string;

  constructor(legacyEncoding: string) {
    this.#legacy = legacyEncoding;
  }

  find(kind: ItemKind, rawName: string): Item | undefined {
    return (
      this.#byBytes.get(`${kind} ${rawName}`) ??
      this.#byName.get(`${kind} ${this.#nameOf(rawName)}`)
    );
  }

  add(kind: ItemKind, rawName: string): Item {
    const item: Item = { kind, name: this.#nameOf(rawName), revisions: [] };
    this.all.push(item);
    this.#byBytes.set(`${kind} ${rawName}`, item);
    this.#byName.set(`${kind} ${item.name}`, item);
    return item;
  }

  #nameOf(rawName: string): string {
    return typedName(Buffer.from(rawName, 'latin1'), this.#legacy);
  }
}
