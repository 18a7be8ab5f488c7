import { posix } from 'node:path';
import { caseKey } from '../links/keys.js';

const maxStemBytes = 200;

/**
 * Hands out the paths of an exported site. Each is fit for Windows, macOS and Linux, and no two are
 * one file on any of them. The same wishes in the same order give the same paths.
 */
export class SitePaths {
  /** By case key: a folder's spelling, or `null` for a file. */
  readonly #taken = new Map<string, string | null>();

  /** The wished-for path if it is free, or else the nearest with a number. */
  claim(wish: string): string {
    for (let number = 1; ; number++) {
      const path = this.#tryToClaim(wish, number);
      if (path !== undefined) return path;
    }
  }

  /** Paths for many wishes. A numbered path never takes one that a later wish asks for outright. */
  claimAll<K>(wishes: ReadonlyMap<K, string>): Map<K, string> {
    const outright = [...wishes].map(([key, wish]) => ({
      key,
      wish,
      path: isPortable(wish) ? this.#tryToClaim(wish, 1) : undefined,
    }));
    return new Map(outright.map(({ key, wish, path }) => [key, path ?? this.claim(wish)]));
  }

  #tryToClaim(wish: string, number: number): string | undefined {
    const segments = wish.split('/');
    const name = spelled(segments.pop() ?? '', number);
    const path = segments.reduce((parent, segment) => this.#folder(parent, segment), '') + name;
    if (this.#taken.has(caseKey(path))) return undefined;
    this.#taken.set(caseKey(path), null);
    return path;
  }

  /** Folders that differ only in case become one, spelled as the first was. */
  #folder(parent: string, segment: string): string {
    for (let number = 1; ; number++) {
      const path = parent + spelled(segment, number);
      const known = this.#taken.get(caseKey(path));
      if (known === undefined) this.#taken.set(caseKey(path), path);
      if (known !== null) return `${known ?? path}/`;
    }
  }
}

function isPortable(wish: string): boolean {
  return wish.split('/').every((segment) => spelled(segment, 1) === segment);
}

function spelled(segment: string, number: number): string {
  const fit = segment
    // Many hosts do not serve what starts with a dot.
    .replace(/[\\:*?"<>|\p{Cc}]|[. ]$|^\./gu, '_')
    .replace(/^(?:con|prn|aux|nul|(?:com|lpt)\d)(?= *(?:\.|$))/i, '$&_');
  const ending = posix.extname(fit).length <= 20 ? posix.extname(fit) : '';
  const stem = Buffer.from(fit.slice(0, fit.length - ending.length)).toString(
    'utf8',
    0,
    maxStemBytes,
  );
  return `${stem}${number === 1 ? '' : `-${number}`}${ending}`;
}
