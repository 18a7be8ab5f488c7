// A tree is handled as bytes. An entry that a save does not touch is copied as it is, whatever its
// name or mode; a parser that decoded it could not promise that. Nor is there an object for each
// entry: in a folder of 10,000 pages, making them would cost more than the save.
import { pathBytes, pathFromBytes } from '../paths.js';
import { isSame, modes, type Entry } from '../types.js';

/** A name whose entry differs between two trees. */
export interface Difference {
  readonly name: string;
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
}

const oidLength = 20;
/** How many rows are compared at once, where two trees may be alike for long. */
const stride = 64;

/** One folder in git: rows of mode, space, name, NUL and hash, in order. Names here are latin1. */
export class Tree {
  readonly bytes: Buffer;
  /** Where each row starts, and then where the last one ends. */
  readonly #starts: Uint32Array;

  constructor(bytes: Buffer, starts = startsIn(bytes)) {
    this.bytes = bytes;
    this.#starts = starts;
  }

  /** In bytes. */
  get size(): number {
    return this.bytes.length;
  }

  get(name: string): Entry | undefined {
    const at = this.#find(name);
    return at === undefined ? undefined : entryOf(this.#row(at));
  }

  /** This tree with some entries set, or with `undefined` removed. */
  with(entries: ReadonlyMap<string, Entry | undefined>): Tree {
    const splices = [...entries].flatMap(([name, entry]) => {
      const old = this.#find(name);
      const row = entry && rowOf(name, entry);
      return [
        ...(old === undefined ? [] : [{ at: old, key: keyOf(this.#row(old)), row: '' }]),
        ...(row === undefined ? [] : [{ at: this.#place(keyOf(row)), key: keyOf(row), row }]),
      ];
    });
    // The sort is stable, so an old row is dropped before its replacement comes.
    splices.sort((a, b) => (a.key === b.key ? 0 : a.key < b.key ? -1 : 1));

    const parts: Buffer[] = [];
    let done = 0;
    for (const { at, row } of splices) {
      parts.push(this.#rows(done, at), Buffer.from(row, 'latin1'));
      done = Math.max(done, row === '' ? at + 1 : at);
    }
    const bytes = Buffer.concat([...parts, this.#rows(done, this.#length)]);
    // After a usual save, every row starts where it did.
    const isAligned = splices.every(({ at, key, row }, index) =>
      row === ''
        ? splices[index + 1]?.key === key
        : this.#row(at).length === row.length && splices[index - 1]?.key === key,
    );
    return new Tree(bytes, isAligned ? this.#starts : undefined);
  }

  /** How another tree differs. A file that became a folder is a removal and an addition. */
  *differences(other: Tree): Generator<Difference> {
    for (let [ours, theirs] = [0, 0]; ours < this.#length || theirs < other.#length;) {
      const mayStride = ours % stride === 0 && ours + stride <= this.#length;
      if (
        mayStride &&
        this.#rows(ours, ours + stride).equals(other.#rows(theirs, theirs + stride))
      ) {
        ours += stride;
        theirs += stride;
        continue;
      }
      const [old, now] = [this.#row(ours), other.#row(theirs)];
      const isOnlyOld = old !== now && (now === '' || (old !== '' && keyOf(old) < keyOf(now)));
      const isOnlyNew = old !== now && (old === '' || (now !== '' && keyOf(now) < keyOf(old)));
      if (!isOnlyNew) ours++;
      if (!isOnlyOld) theirs++;
      if (old === now) continue;
      const [before, after] = [
        isOnlyNew ? undefined : entryOf(old),
        isOnlyOld ? undefined : entryOf(now),
      ];
      if (!isSame(before, after)) yield { name: nameOf(before ? old : now), before, after };
    }
  }

  get #length(): number {
    return this.#starts.length - 1;
  }

  /** Past the last row, `''`. */
  #row(at: number): string {
    return this.#rows(at, at + 1).toString('latin1');
  }

  #rows(from: number, to: number): Buffer {
    return this.bytes.subarray(this.#starts[from] ?? this.size, this.#starts[to]);
  }

  #find(name: string): number | undefined {
    return [name, `${name}/`]
      .map((key) => this.#place(key))
      .find((at) => at < this.#length && nameOf(this.#row(at)) === name);
  }

  /** The first row whose key is not below this one. */
  #place(key: string): number {
    let [low, high] = [0, this.#length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (keyOf(this.#row(middle)) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function startsIn(bytes: Buffer): Uint32Array {
  const starts = new Uint32Array(Math.ceil(bytes.length / (oidLength + 1)) + 1);
  let rows = 0;
  for (let at = 0; at < bytes.length; starts[++rows] = at) {
    while (bytes[at]) at++;
    at += 1 + oidLength;
    if (at > bytes.length) {
      throw new Error('A tree in the repository is damaged. Run git fsck in it.');
    }
  }
  return starts.subarray(0, rows + 1);
}

function nameOf(row: string): string {
  return row.slice(row.indexOf(' ') + 1, -oidLength - 1);
}

/** Git sorts a folder as if its name ended in a slash. */
function keyOf(row: string): string {
  return /^0?4/.test(row) ? `${nameOf(row)}/` : nameOf(row);
}

/** Old versions of git wrote other modes, which mean the same as these. */
function entryOf(row: string): Entry {
  const typed = row.slice(0, row.indexOf(' ')).replace(/^0/, '');
  const file = parseInt(typed, 8) & 0o100 ? modes.program : modes.file;
  const oid = Buffer.from(row.slice(-oidLength), 'latin1').toString('hex');
  return { mode: typed.startsWith('100') ? file : typed, oid };
}

function rowOf(name: string, { mode, oid }: Entry): string {
  return `${mode} ${name}\0${Buffer.from(oid, 'hex').toString('latin1')}`;
}

/** A path as a `Tree` spells it. */
export function raw(path: string): string {
  return pathBytes(path).toString('latin1');
}

/** The reverse of `raw`. */
export function cooked(rawPath: string): string {
  return pathFromBytes(Buffer.from(rawPath, 'latin1'));
}
