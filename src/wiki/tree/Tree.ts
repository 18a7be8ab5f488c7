import type { Contents } from '../../catalog/tables/Folders.js';
import { caseKey } from '../../links/keys.js';
import { folderOf, foldersAbove } from '../../links/paths.js';
import { stretchLength, type Branch, type TreeEntry } from './entries.js';
import { Level } from './Level.js';

/** Where a name stands in the tree. */
export interface Place {
  /** The top level, opened down to the name. */
  readonly tree: Branch;
  readonly title: string | undefined;
  readonly children: Branch | undefined;
  /** The pages before and after it, to someone who reads the tree from top to bottom. */
  readonly previous: TreeEntry | undefined;
  readonly next: TreeEntry | undefined;
  /** The folder that a new page would go into from here. */
  readonly folder: string;
}

/** One level on the way to a name, and the entry by which the way goes on. */
interface Stop {
  readonly folder: string;
  readonly entries: readonly TreeEntry[];
  readonly at: number;
  readonly entry: TreeEntry;
}

/** A folder that is only a little longer than a stretch is shown whole. */
const longestWhole = 80;

/** The page tree. A level is read and sorted when it is first needed. */
export class Tree {
  readonly #contentsOf: (folder: string) => Contents;
  readonly #collator: Intl.Collator;
  readonly #levels: Map<string, Level>;

  /** @param levels Those that are known already. It adds to them. */
  constructor(
    contentsOf: (folder: string) => Contents,
    collator: Intl.Collator,
    levels = new Map<string, Level>(),
  ) {
    this.#contentsOf = contentsOf;
    this.#collator = collator;
    this.#levels = levels;
  }

  /** What is in a folder. Nothing, if there is no such folder. */
  entriesIn(folder: string): readonly TreeEntry[] {
    const entry = this.#wayTo(folder).at(-1)?.entry;
    if (folder === '') return this.#level(undefined).entries;
    return entry?.hasChildren && caseKey(entry.name) === caseKey(folder)
      ? this.#level(entry).entries
      : [];
  }

  /** Of a page or folder. For any other name, the tree is opened as far as it leads there. */
  placeOf(name: string): Place {
    const way = this.#wayTo(name);
    const last = way.at(-1)?.entry;
    const own =
      last && (last.page === name || caseKey(last.name) === caseKey(name)) ? last : undefined;
    const inside = last?.hasChildren === false ? undefined : this.#start(last);
    let branch = inside;
    for (const { folder, entries, at, entry } of way.toReversed()) {
      branch = {
        ...stretchOf(folder, entries, at),
        chosen: { name: entry.name, isCurrent: entry === own, branch },
      };
    }
    return {
      tree: branch ?? stretchOf('', [], 0),
      title: own?.title,
      children: own && inside,
      previous: own && this.#previous(way),
      next: own && this.#next(way, own),
      folder:
        last && (last.hasChildren || last.page !== last.name)
          ? last.name
          : folderOf(last?.name ?? ''),
    };
  }

  /** The page that an entry opens, or else the first beneath it. */
  firstPageOf(entry: TreeEntry | undefined): TreeEntry | undefined {
    return entry && entry.page === undefined
      ? this.firstPageOf(this.#level(entry).entries[0])
      : entry;
  }

  /** The first stretch of a level. One that holds nothing but a folder has that open. */
  #start(above: TreeEntry | undefined): Branch {
    const branch = stretchOf(above?.name ?? '', this.#level(above).entries, 0);
    const [only] = branch.entries;
    if (branch.entries.length > 1 || !only?.hasChildren) return branch;
    return { ...branch, chosen: { name: only.name, isCurrent: false, branch: this.#start(only) } };
  }

  #wayTo(name: string): Stop[] {
    const way: Stop[] = [];
    for (const step of [name, ...foldersAbove(name)].filter(Boolean).reverse()) {
      const above = way.at(-1)?.entry;
      if (above && (!above.hasChildren || above.page === name)) break;
      const level = this.#level(above);
      const at = level.positionOf(step) ?? -1;
      const entry = level.entries[at];
      if (!entry) break;
      way.push({ folder: above?.name ?? '', entries: level.entries, at, entry });
    }
    return way;
  }

  #previous(way: readonly Stop[]): TreeEntry | undefined {
    const [stop, above] = [way.at(-1), way.at(-2)?.entry];
    let entry = stop?.entries[stop.at - 1];
    if (!entry) return above && above.page === undefined ? this.#previous(way.slice(0, -1)) : above;
    while (entry?.hasChildren) entry = this.#level(entry).entries.at(-1);
    return entry;
  }

  #next(way: readonly Stop[], own: TreeEntry): TreeEntry | undefined {
    if (own.hasChildren) return this.firstPageOf(this.#level(own).entries[0]);
    const stop = way.findLast(({ entries, at }) => at + 1 < entries.length);
    return this.firstPageOf(stop?.entries[stop.at + 1]);
  }

  /** What is beneath an entry, or without one, at the top. */
  #level(above: TreeEntry | undefined): Level {
    const folder = above?.name ?? '';
    const level =
      this.#levels.get(folder) ??
      new Level(folder, this.#contentsOf(folder), above?.page, this.#collator);
    this.#levels.set(folder, level);
    return level;
  }
}

/** The stretch round an entry. It moves in steps, so that it stands still while a reader turns a few pages. */
function stretchOf(folder: string, all: readonly TreeEntry[], at: number): Branch {
  if (all.length <= longestWhole) return { folder, entries: all, before: 0, after: 0 };
  const step = stretchLength / 2;
  const before = Math.max(
    0,
    Math.min(Math.floor(at / step - 0.5) * step, all.length - stretchLength),
  );
  const entries = all.slice(before, before + stretchLength);
  return { folder, entries, before, after: all.length - before - stretchLength };
}
