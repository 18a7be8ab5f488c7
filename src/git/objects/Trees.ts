import { LRUCache } from 'lru-cache';
import { Refusal } from '../../Refusal.js';
import { pathBytes, pathFromBytes, readablePath } from '../paths.js';
import {
  emptyTree,
  isFile,
  modes,
  type Change,
  type Entry,
  type Oid,
  type TreeEdit,
} from '../types.js';
import type { ObjectReader } from './ObjectReader.js';
import type { ObjectWriter } from './ObjectWriter.js';
import { Tree } from './Tree.js';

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
  edit(tree: Oid, edits: readonly TreeEdit[], writer = this.#writer): Promise<Oid> {
    return this.#editFolder(
      writer,
      tree,
      '',
      edits.map((edit) => ({ ...edit, path: raw(edit.path) })),
    );
  }

  /** The paths that differ between two commits: all, or those from a folder on, given with its slash. */
  async changes(from: Oid | undefined, to: Oid | undefined, folder = ''): Promise<Change[]> {
    const [old, now] = await Promise.all([this.#treeAt(from, folder), this.#treeAt(to, folder)]);
    return this.differences(old, now);
  }

  /** The paths that differ between two trees. */
  async differences(from: Oid, to: Oid, writer = this.#writer): Promise<Change[]> {
    const changes: Change[] = [];
    const compare = async (prefix: string, old = emptyTree, now = emptyTree): Promise<void> => {
      const [one, other] = [await this.#read(old, writer), await this.#read(now, writer)];
      for (const { name, before, after } of one.differences(other)) {
        if (isFolder(before ?? after)) await compare(`${prefix}${name}/`, before?.oid, after?.oid);
        else changes.push({ path: cooked(prefix + name), before, after });
      }
    };
    await compare('', from, to);
    return changes;
  }

  async #editFolder(
    writer: ObjectWriter,
    oid: Oid,
    prefix: string,
    edits: readonly TreeEdit[],
  ): Promise<Oid> {
    const tree = await this.#read(oid, writer);
    const entries = new Map<string, Entry | undefined>();
    for (const [name, group] of byFirstSegment(edits)) {
      entries.set(name, await this.#editEntry(writer, tree.get(name), prefix + name, group));
    }
    const bytes = tree.with(entries);
    if (bytes.length === 0 && prefix !== '') return emptyTree;
    const written = await writer.write('tree', bytes, oid);
    this.#recent.set(written, new Tree(bytes));
    return written;
  }

  /** Removals come first, so that a file can become a folder in one commit, or a folder a file. */
  async #editEntry(
    writer: ObjectWriter,
    old: Entry | undefined,
    path: string,
    edits: readonly TreeEdit[],
  ): Promise<Entry | undefined> {
    const direct =
      edits.findLast((edit) => edit.path === '' && edit.entry) ??
      edits.find((edit) => edit.path === '');
    const deeper = edits.filter((edit) => edit.path !== '');
    let entry = direct && !direct.entry && !isFolder(old) ? undefined : old;
    if (deeper.length > 0) {
      if (entry && !isFolder(entry)) throw inTheWay(path, entry);
      const oid = await this.#editFolder(writer, entry?.oid ?? emptyTree, `${path}/`, deeper);
      entry = oid === emptyTree ? undefined : { mode: modes.folder, oid };
    }
    if (direct?.entry && entry && !isFile(entry)) throw inTheWay(path, entry);
    return direct?.entry ?? entry;
  }

  async #treeAt(commit: Oid | undefined, folder: string): Promise<Oid> {
    if (commit === undefined || folder === '') return this.rootOf(commit);
    const entry = await this.entryAt(commit, folder.slice(0, -1));
    return isFolder(entry) ? entry.oid : emptyTree;
  }

  async #read(oid: Oid, writer = this.#writer): Promise<Tree> {
    const tree =
      this.#recent.get(oid) ?? new Tree(writer.gathered(oid) ?? (await this.#reader.read(oid)));
    this.#recent.set(oid, tree);
    return tree;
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

/** A path as a `Tree` spells it. */
function raw(path: string): string {
  return pathBytes(path).toString('latin1');
}

function cooked(rawPath: string): string {
  return pathFromBytes(Buffer.from(rawPath, 'latin1'));
}

function isFolder(entry: Entry | undefined): entry is Entry {
  return entry?.mode === modes.folder;
}

function inTheWay(rawPath: string, entry: Entry): Refusal {
  const kind = Object.entries(modes).find(([, mode]) => mode === entry.mode)?.[0] ?? 'file';
  return new Refusal(
    'exists',
    `"${readablePath(cooked(rawPath))}" is a ${kind} in the repository. Choose another name.`,
  );
}
