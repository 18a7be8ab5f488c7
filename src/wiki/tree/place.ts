import { pagedByOffset, type Paged, type Window } from '../../catalog/paging.js';
import type { Settings } from '../../config/settings.js';
import { withoutSlashes } from '../../links/paths.js';
import { CommitCache } from '../CommitCache.js';
import type { Wiki } from '../Wiki.js';
import type { TreeEntry } from './entries.js';
import { Levels } from './Levels.js';
import type { Place, Tree } from './Tree.js';

/** The views keep a place's HTML with it. */
const placeCache = (): CommitCache<Place> => new CommitCache(() => 6000);
const levels = ({ language }: Settings): Levels => new Levels(language);

/** Where a page or folder stands in the tree of HEAD. It is the same object until the tree changes. */
export function placeOf(wiki: Wiki, name: string): Promise<Place> {
  return wiki.cached(placeCache, name, async (noted) => {
    // The shape vouches for every level, so only that need be asked again after a save.
    noted.folders.shape();
    return { value: await withTree(wiki, (tree) => tree.placeOf(name)), until: Infinity };
  });
}

/** A stretch of one level of the tree, and how many entries that has. */
export function levelOf(
  wiki: Wiki,
  typed: string,
  window: Window,
): Promise<Paged<TreeEntry> & { count: number }> {
  return withTree(wiki, (tree) => {
    const entries = tree.entriesIn(withoutSlashes(typed.normalize('NFC')));
    const stretch = pagedByOffset(window, ({ offset, limit }) =>
      entries.slice(offset, offset + limit),
    );
    return { ...stretch, count: entries.length };
  });
}

async function withTree<T>(wiki: Wiki, task: (tree: Tree) => T): Promise<T> {
  const tables = await wiki.tables();
  const { rights, repository, store } = wiki;
  return store
    .kept(levels)
    .use(tables, rights.sight?.mask ?? '', repository.surroundings.generation, task);
}
