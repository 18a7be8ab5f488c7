// Trees are edited as bytes, held in latin1 strings. An entry that a save does not touch is copied
// as it is, whatever its name or mode; a parser that decoded it could not promise that.
import { Refusal } from '../Refusal.js';
import type { ObjectReader } from './ObjectReader.js';
import type { ObjectWriter } from './ObjectWriter.js';
import { pathBytes, pathFromBytes, readablePath } from './paths.js';
import { emptyTree, isFile, modes, type Entry, type Oid } from './types.js';

/** Puts a file at a path, or with no `entry` removes what is there. */
export interface TreeEdit {
  readonly path: string;
  readonly entry: Entry | undefined;
}

/** A tree's entries by name, each as its bytes: mode, space, name, NUL, hash. */
type Rows = Map<string, string>;

const oidLength = 20;

/** The tree of a commit; with no commit, the empty tree. */
export async function treeOf(reader: ObjectReader, commit: Oid | undefined): Promise<Oid> {
  return commit === undefined ? emptyTree : (await reader.read(commit)).toString('latin1', 5, 45);
}

/** What a commit holds at a path. Symlinks and submodules are not followed. */
export async function entryAt(
  reader: ObjectReader,
  commit: Oid,
  path: string,
): Promise<Entry | undefined> {
  let entry: Entry | undefined = { mode: modes.folder, oid: await treeOf(reader, commit) };
  for (const name of pathBytes(path).toString('latin1').split('/')) {
    if (!isFolder(entry)) return undefined;
    entry = entryOf(rowsOf(await reader.read(entry.oid)).get(name));
  }
  return entry;
}

/** Writes the tree that results from the edits, and gives its hash. */
export async function editTree(
  reader: ObjectReader,
  writer: ObjectWriter,
  root: Oid,
  edits: readonly TreeEdit[],
): Promise<Oid> {
  async function editFolder(tree: Oid, prefix: string, own: readonly TreeEdit[]): Promise<Oid> {
    const rows = rowsOf(await reader.read(tree));
    for (const [name, group] of byFirstSegment(own)) {
      const old = entryOf(rows.get(name));
      const direct = group.find((edit) => edit.path === '');
      if (old && !(direct ? isFile(old) : isFolder(old))) throw inTheWay(prefix + name, old);
      if (direct) {
        put(rows, name, direct.entry);
      } else {
        const oid = await editFolder(old?.oid ?? emptyTree, `${prefix}${name}/`, group);
        put(rows, name, oid === emptyTree ? undefined : { mode: modes.folder, oid });
      }
    }
    return rows.size === 0 && prefix !== '' ? emptyTree : writer.write('tree', bytesOf(rows));
  }

  const raw = edits.map((edit) => ({ ...edit, path: pathBytes(edit.path).toString('latin1') }));
  return editFolder(root, '', raw);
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

function rowsOf(tree: Buffer): Rows {
  const text = tree.toString('latin1');
  const rows: Rows = new Map();
  for (let start = 0; start < text.length;) {
    const nul = text.indexOf('\0', start);
    if (nul < 0) throw new Error('A tree in the repository is damaged. Run git fsck in it.');
    const end = nul + 1 + oidLength;
    rows.set(text.slice(text.indexOf(' ', start) + 1, nul), text.slice(start, end));
    start = end;
  }
  return rows;
}

/** Git sorts a folder as if its name ended in a slash. */
function bytesOf(rows: Rows): Buffer {
  const keyed = [...rows].map(([name, row]) => ({
    key: /^0?4/.test(row) ? `${name}/` : name,
    row,
  }));
  keyed.sort((a, b) => (a.key < b.key ? -1 : 1));
  return Buffer.from(keyed.map(({ row }) => row).join(''), 'latin1');
}

function entryOf(row: string | undefined): Entry | undefined {
  if (row === undefined) return undefined;
  const oid = Buffer.from(row.slice(-oidLength), 'latin1').toString('hex');
  return { mode: row.slice(0, row.indexOf(' ')).replace(/^0/, ''), oid };
}

function put(rows: Rows, name: string, entry: Entry | undefined): void {
  if (!entry) rows.delete(name);
  else rows.set(name, `${entry.mode} ${name}\0${Buffer.from(entry.oid, 'hex').toString('latin1')}`);
}

function isFolder(entry: Entry | undefined): entry is Entry {
  return entry?.mode === modes.folder;
}

function inTheWay(rawPath: string, entry: Entry): Refusal {
  const path = readablePath(pathFromBytes(Buffer.from(rawPath, 'latin1')));
  const kind = Object.entries(modes).find(([, mode]) => mode === entry.mode)?.[0] ?? 'file';
  return new Refusal('exists', `"${path}" is a ${kind} in the repository. Choose another name.`);
}
