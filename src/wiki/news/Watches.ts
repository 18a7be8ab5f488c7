import { identityOf } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { WatchRecord } from '../../catalog/talk/News.js';
import { fullNameOf } from '../../links/claims.js';
import { keysOfPath, longestStart, ruleKey } from '../../rights/keys.js';
import { renamedTo } from '../look-up.js';

/** What one user has chosen to watch, and not to. As with rules, the longest path wins. */
export class Watches {
  /** By their present names. */
  readonly all: readonly WatchRecord[];
  readonly #byKey = new Map<string, WatchRecord>();

  constructor(tables: Tables, user: string) {
    const present = tables.news.watchesOf(user).map((watch) => {
      const renamed = renamedTo(tables, identityOf(watch.name));
      return renamed ? { ...watch, name: fullNameOf(renamed) } : watch;
    });
    for (const watch of present.sort((a, b) => a.at - b.at)) {
      for (const key of keysOfPath(watch.name)) this.#byKey.set(key, watch);
    }
    this.all = [...new Set(this.#byKey.values())];
  }

  /** The rule keys of what they watch. */
  get keys(): string[] {
    return [...this.#byKey].flatMap(([key, { isOn }]) => (isOn ? key : []));
  }

  /** The choice that holds for a name, if they have made one. */
  over(fullName: string): WatchRecord | undefined {
    return this.#byKey.get(longestStart(ruleKey(fullName), this.#byKey));
  }
}
