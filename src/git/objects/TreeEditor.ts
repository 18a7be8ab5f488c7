import { Refusal } from '../../Refusal.js';
import { readablePath } from '../paths.js';
import {
  emptyTree,
  isFile,
  isFolder,
  isSame,
  modes,
  type Change,
  type Entry,
  type Oid,
  type TreeEdit,
} from '../types.js';
import { NewObject } from './NewObject.js';
import { cooked, raw, Tree } from './Tree.js';

/** What some edits bring. */
interface Harvest {
  readonly objects: NewObject[];
  readonly changes: Change[];
}

/** Edits a tree again and again, in memory. */
export class TreeEditor {
  readonly #read: (oid: Oid) => Promise<Tree>;
  /** The last version that it has made of each folder, by the folder's path. */
  readonly #made = new Map<string, readonly [Oid, Tree]>();
  #root: Oid;

  constructor(root: Oid, read: (oid: Oid) => Promise<Tree>) {
    this.#root = root;
    this.#read = read;
  }

  get latest(): Iterable<readonly [Oid, Tree]> {
    return this.#made.values();
  }

  async apply(edits: readonly TreeEdit[]): Promise<Harvest & { tree: Oid }> {
    const harvest: Harvest = { objects: [], changes: [] };
    const spelled = edits.map(({ path, entry }) => ({ path: raw(path), entry }));
    this.#root = await this.#editFolder(this.#root, '', spelled, harvest);
    return { tree: this.#root, ...harvest };
  }

  async #editFolder(
    oid: Oid,
    prefix: string,
    edits: readonly TreeEdit[],
    harvest: Harvest,
  ): Promise<Oid> {
    const made = this.#made.get(prefix);
    const old = made?.[0] === oid ? made[1] : await this.#read(oid);
    const entries = new Map<string, Entry | undefined>();
    for (const [name, group] of byFirstSegment(edits)) {
      entries.set(name, await this.#editEntry(old.get(name), prefix + name, group, harvest));
    }
    const tree = old.with(entries);
    if (tree.size === 0 && prefix !== '') return emptyTree;
    const object = new NewObject('tree', tree.bytes, oid);
    harvest.objects.push(object);
    this.#made.set(prefix, [object.oid, tree]);
    return object.oid;
  }

  /** Removals come first, so that a file can become a folder in one commit, or a folder a file. */
  async #editEntry(
    old: Entry | undefined,
    path: string,
    edits: readonly TreeEdit[],
    harvest: Harvest,
  ): Promise<Entry | undefined> {
    const direct =
      edits.findLast((edit) => edit.path === '' && edit.entry) ??
      edits.find((edit) => edit.path === '');
    const deeper = edits.filter((edit) => edit.path !== '');
    let entry = direct && !direct.entry && !isFolder(old) ? undefined : old;
    if (deeper.length > 0) {
      if (entry && !isFolder(entry)) throw inTheWay(path, entry);
      const oid = await this.#editFolder(entry?.oid ?? emptyTree, `${path}/`, deeper, harvest);
      entry = oid === emptyTree ? undefined : { mode: modes.folder, oid };
    }
    if (direct?.entry && entry && !isFile(entry)) throw inTheWay(path, entry);
    entry = direct?.entry ?? entry;
    const [before, after] = [old, entry].map((each) => (isFolder(each) ? undefined : each));
    if (!isSame(before, after)) harvest.changes.push({ path: cooked(path), before, after });
    return entry;
  }
}

function byFirstSegment(edits: readonly TreeEdit[]): Map<string, TreeEdit[]> {
  const groups = new Map<string, TreeEdit[]>();
  for (const { path, entry } of edits) {
    const [first = '', ...rest] = path.split('/');
    const group = groups.get(first) ?? [];
    group.push({ path: rest.join('/'), entry });
    groups.set(first, group);
  }
  return groups;
}

function inTheWay(rawPath: string, entry: Entry): Refusal {
  const kind = Object.entries(modes).find(([, mode]) => mode === entry.mode)?.[0] ?? 'file';
  return new Refusal(
    'exists',
    `"${readablePath(cooked(rawPath))}" is a ${kind} in the repository. Choose another name.`,
  );
}
