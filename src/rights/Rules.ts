import { rights, type Access, type Right, type Rule } from '../config/access.js';
import { foldersAbove } from '../links/paths.js';
import type { Audience } from './audience.js';
import { keysOfPath, longestStart, ruleKey } from './keys.js';

/** A stretch of keys that have the same readers. It reaches up to the next one's `low`. */
export interface Stretch {
  readonly low: string;
  /** An index into `Rules.zones`. */
  readonly zone: number;
}

/** The access settings, ready to be asked. For each right, the longest path that sets it wins. */
export class Rules {
  readonly access: Access;
  /** The key of each path that sets a right. Nothing differs but at these. */
  readonly keys: readonly string[];
  /** Those that set who reads. */
  readonly zones: readonly string[];
  readonly #audiences: Record<Right, Map<string, Audience>> = {
    read: new Map(),
    propose: new Map(),
    write: new Map(),
  };

  constructor(access: Access) {
    const { read, write = read, rules = [] } = access;
    const root: Rule = { path: '', read: [read], write: [read === 'users' ? read : write] };
    for (const rule of [root, ...rules]) {
      for (const key of keysOfPath(rule.path)) {
        for (const right of rights) {
          const [list, known] = [rule[right], this.#audiences[right]];
          if (list) known.set(key, [...(known.get(key) ?? []), list]);
        }
      }
    }
    this.access = access;
    this.keys = [...new Set(rights.flatMap((right) => [...this.#audiences[right].keys()]))];
    this.zones = [...this.#audiences.read.keys()];
  }

  /** Whether there are none but those for the whole wiki. */
  get areUniform(): boolean {
    return !this.access.rules?.length;
  }

  /** Whether a rule says who has a right at a key. */
  sets(right: Right, key: string): boolean {
    return this.#deciding(right, key) !== '';
  }

  audience(right: Right, key: string): Audience {
    return this.#audiences[right].get(this.#deciding(right, key)) ?? [[]];
  }

  /** The longest start of a name that a rule names. All beneath it that no rule names has the same rights. */
  ruledPathOf(name: string): string {
    return [name, ...foldersAbove(name)].find((path) => this.keys.includes(ruleKey(path))) ?? '';
  }

  /** All keys, cut where a zone begins or ends. `0` is the character after `/`. */
  stretches(): Stretch[] {
    const indexes = new Map(this.zones.map((key, at) => [key, at]));
    const lows = new Set(this.zones.flatMap((key) => [key, `${key.slice(0, -1)}0`]));
    return [...lows].flatMap((low) => {
      const zone = indexes.get(this.#deciding('read', low));
      return zone === undefined ? [] : { low, zone };
    });
  }

  #deciding(right: Right, key: string): string {
    return longestStart(key, this.#audiences[right]);
  }
}
