import { LRUCache } from 'lru-cache';
import {
  emptyTree,
  isFolder,
  modes,
  type Change,
  type Entry,
  type Oid,
  type TreeEdit,
} from '../types.js';
import type { ObjectReader } from './ObjectReader.js';
import type { ObjectWriter } from './ObjectWriter.js';
import { cooked, raw, Tree } from './Tree.js';
import { TreeEditor } from './TreeEditor.js';

const keptBytes = 4 * 1024 * 1024;

/** Reads, edits and compares the trees of commits. A missing commit counts as empty. */
export class Trees {
  readonly #reader: ObjectReader;
  readonly #writer: ObjectWriter;
  /** A save uses the tree before it and the tree after it three times each. */
  readonly #recent = new LRUCache<Oid, Tree>({
    maxSize: keptBytes,
    sizeCalculation: ({ size }) => 2 * size + 200,
  });

  constructor(reader: ObjectReader, writer: ObjectWriter) {
    this.#reader = reader;
    this.#writer = writer;
  }

  async rootOf(commit: Oid | undefined): Promise<Oid> {
    if (commit === undefined) return emptyTree;
    return (await this.#reader.read(commit)).toString('latin1', 5, 45);
  }

  /** What a commit holds at a path. Symlinks and submodules are not followed. */
  async entryAt(commit: Oid, path: string): Promise<Entry | undefined> {
    let entry: Entry | undefined = { mode: modes.folder, oid: await this.rootOf(commit) };
    for (const name of raw(path).split('/')) {
      if (!isFolder(entry)) return undefined;
      entry = (await this.#read(entry.oid)).get(name);
    }
    return entry;
  }

  /** Writes the tree that is another with some edits, and gives its hash. */
  async edit(tree: Oid, edits: readonly TreeEdit[]): Promise<Oid> {
    const editor = this.editor(tree);
    const edited = await editor.apply(edits);
    await this.#writer.store(edited.objects);
    this.keep(editor);
    return edited.tree;
  }

  /** For edits whose trees the caller stores. */
  editor(tree: Oid): TreeEditor {
    return new TreeEditor(tree, (oid) => this.#read(oid));
  }

  /** Spares reading back an editor's last trees, once they are stored. */
  keep(editor: TreeEditor): void {
    for (const [oid, tree] of editor.latest) this.#recent.set(oid, tree);
  }

  /** The paths that differ between two commits: all, or those from a folder on, given with its slash. */
  async changes(from: Oid | undefined, to: Oid | undefined, folder = ''): Promise<Change[]> {
    const changes: Change[] = [];
    const compare = async (prefix: string, old = emptyTree, now = emptyTree): Promise<void> => {
      const [one, other] = [await this.#read(old), await this.#read(now)];
      for (const { name, before, after } of one.differences(other)) {
        if (isFolder(before ?? after)) await compare(`${prefix}${name}/`, before?.oid, after?.oid);
        else changes.push({ path: cooked(prefix + name), before, after });
      }
    };
    await compare(
      '',
      ...(await Promise.all([this.#treeAt(from, folder), this.#treeAt(to, folder)])),
    );
    return changes;
  }

  async #treeAt(commit: Oid | undefined, folder: string): Promise<Oid> {
    if (commit === undefined || folder === '') return this.rootOf(commit);
    const entry = await this.entryAt(commit, folder.slice(0, -1));
    return isFolder(entry) ? entry.oid : emptyTree;
  }

  async #read(oid: Oid): Promise<Tree> {
    const tree = this.#recent.get(oid) ?? new Tree(await this.#reader.read(oid));
    this.#recent.set(oid, tree);
    return tree;
  }
}
