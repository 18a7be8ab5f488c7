import type { Contents, Leaf } from '../../catalog/tables/Folders.js';
import { folderPageRank, isFolderPage } from '../../links/claims.js';
import { withoutEnding } from '../../links/endings.js';
import { caseKey, looseKey, titleInName } from '../../links/keys.js';
import { folderOf, leafOf, segmentsOf } from '../../links/paths.js';
import type { TreeEntry } from './entries.js';

interface Item {
  readonly name: string;
  page: Leaf | undefined;
  hasChildren: boolean;
}

/** The entries of one folder, in the order in which they are shown. */
export class Level {
  readonly entries: readonly TreeEntry[];
  readonly #positions = new Map<string, number>();
  #byCase: Map<string, number> | undefined;

  /** @param ownPage The page that stands for the folder in the level above, and so is not listed here. */
  constructor(
    folder: string,
    contents: Contents,
    ownPage: string | undefined,
    collator: Intl.Collator,
  ) {
    const depth = segmentsOf(folder).length;
    const items = itemsOf(contents, depth).filter(({ name }) => name !== ownPage);
    const labels = new Map(
      contents.chapters
        .filter(({ label }) => label !== '')
        .reverse()
        .map(({ name, label }) => [name, label]),
    );
    const listed = positionsBy(contents, depth);
    const sorted = items.map(({ name, page, hasChildren }) => {
      const leaf = leafOf(name);
      const title = page?.title ?? labels.get(page?.name ?? '') ?? titleInName(leaf) ?? leaf;
      return {
        entry: { name, title, page: page?.name, hasChildren },
        position: listed.size > 0 ? (listed.get(looseKey(leaf)) ?? Infinity) : Infinity,
        rank: page?.rank ?? Infinity,
        // Whoever numbers their files has given an order.
        words: /^\d/.test(leaf) ? leaf : title,
      };
    });
    sorted.sort(
      (a, b) => a.position - b.position || a.rank - b.rank || collator.compare(a.words, b.words),
    );
    this.entries = sorted.map(({ entry }) => entry);
    for (const [at, { name }] of this.entries.entries()) this.#positions.set(name, at);
  }

  /** Where the entry of a name is, in any letter case. */
  positionOf(name: string): number | undefined {
    const inAnyCase = (): Map<string, number> =>
      (this.#byCase ??= new Map(this.entries.map((entry, at) => [caseKey(entry.name), at])));
    return this.#positions.get(name) ?? inAnyCase().get(caseKey(name));
  }
}

/** A page and the folder of its name are one item. A folder without such a page takes its index. */
function itemsOf({ pages, folders }: Contents, depth: number): Item[] {
  const items: Item[] = [];
  const byKey = new Map<string, Item>();
  const indexes = new Map<string, Leaf>();
  for (const [at, found] of pages.entries()) {
    const isShadowed = pages[at - 1]?.name === found.name;
    const page = isShadowed ? { ...found, name: found.path } : found;
    if (isFolderPage(found.name) && segmentsOf(found.name).length > depth + 1) {
      const key = caseKey(folderOf(found.name));
      const rival = indexes.get(key);
      if (!rival || folderPageRank(found.name) < folderPageRank(rival.name)) {
        indexes.set(key, found);
      }
    } else {
      const item = { name: page.name, page, hasChildren: false };
      items.push(item);
      if (folders.length > 0) byKey.set(caseKey(page.name), item);
    }
  }
  for (const { name, count } of folders) {
    const [item, page] = [byKey.get(caseKey(name)), indexes.get(caseKey(name))];
    if (item) item.hasChildren = true;
    else items.push({ name, page, hasChildren: count > (page ? 1 : 0) });
  }
  return items;
}

/** By loose keys. A folder comes where the first page in it does. */
function positionsBy({ order, chapters }: Contents, depth: number): Map<string, number> {
  const leaves = [
    ...order.map(withoutEnding),
    ...chapters.map(({ name }) => segmentsOf(name)[depth] ?? ''),
  ];
  return new Map([...new Set(leaves.map(looseKey))].map((key, at) => [key, at]));
}
