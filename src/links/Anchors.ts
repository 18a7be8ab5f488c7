/** A place on a page that a link can name. */
export interface Anchor {
  readonly id: string;
  /** 1 to 6 for a heading, and 0 for a definition's term, a marked block or an `id` in HTML. */
  readonly level: number;
  readonly text: string;
}

/** GitHub and GitLab put these before the ids of a page, and some authors copy them. */
const hostPrefix = /^(?:user-content-|wiki-)/;

/** Tools differ in the signs that they keep in an id, but none changes its letters and digits. */
function lettersOf(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
}

/** The ways in which a link may name an anchor, the surest first. */
const spellings: readonly (readonly [of: 'id' | 'text', key: (text: string) => string])[] = [
  ['id', (id) => id],
  ['text', (text) => text.toLowerCase()],
  ['id', lettersOf],
  ['text', lettersOf],
  ['id', (id) => lettersOf(id.replace(hostPrefix, ''))],
];

/** The anchors of one page, and which of them a link means. */
export class Anchors {
  readonly all: readonly Anchor[];
  /** For each spelling that has been needed, the positions of the anchors by their keys. */
  readonly #positions: Map<string, number[]>[] = [];

  constructor(all: readonly Anchor[]) {
    this.all = all;
  }

  /** Finds a heading by its id or its text. `Care#Water` is the first `Water` after `Care`. */
  find(typed: string): Anchor | undefined {
    let at = this.#next(typed, -1, 2);
    if (at !== undefined) return this.all[at];
    at = -1;
    for (const step of typed.split('#', 7)) {
      if (step !== '' && at !== undefined) at = this.#next(step.trim(), at, spellings.length);
    }
    return this.all[at ?? this.#next(typed, -1, spellings.length) ?? -1];
  }

  #next(typed: string, after: number, spellingCount: number): number | undefined {
    for (const [index, [of, keyOf]] of spellings.slice(0, spellingCount).entries()) {
      const key = keyOf(typed);
      const positions = (this.#positions[index] ??= this.#indexBy((each) => keyOf(each[of])));
      const found = key === '' ? undefined : positions.get(key)?.find((at) => at > after);
      // A marked block has no other name than its mark.
      const isBlockMark = this.all[found ?? -1]?.id.startsWith('^');
      if (found !== undefined && isBlockMark === typed.startsWith('^')) return found;
      if (found !== undefined && index < 2) return found;
    }
    return undefined;
  }

  #indexBy(keyOf: (anchor: Anchor) => string): Map<string, number[]> {
    const positions = new Map<string, number[]>();
    for (const [at, anchor] of this.all.entries()) {
      const key = keyOf(anchor);
      const known = positions.get(key);
      if (known) known.push(at);
      else positions.set(key, [at]);
    }
    return positions;
  }
}
