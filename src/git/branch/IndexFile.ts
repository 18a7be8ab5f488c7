// Git's index in its usual form: see gitformat-index(5). Starting git to change one entry takes as
// long as all the rest of a save, and holds up every reader while the server forks. So a few entries are
// spliced here and all others are copied as they are. Any other form is left to git.
import type { BigIntStats } from 'node:fs';
import { checksumOf } from '../objects/pack.js';
import { foldersOf, pathBytes, pathFromBytes } from '../paths.js';
import { modes, noOid, type Entry, type Oid } from '../types.js';

const headerLength = 12;
const checksumLength = 20;
/** Within an entry: ten numbers from `stat`, the hash, the flags, and then the path. */
const offsets = { mode: 24, oid: 40, flags: 60, path: 62 };
const flags = { pathLength: 0x0fff, stage: 0x3000, extended: 0x4000 };
/** Extensions that git makes anew when it finds them missing. */
const caches = ['TREE', 'UNTR', 'FSMN', 'EOIE', 'IEOT'];

/** An ordinary file, with the size and dates that it has on the disk. */
export interface StagedFile {
  readonly path: string;
  readonly blob: Oid;
  readonly stats: BigIntStats;
}

/** An index of version 2, which is neither split nor sparse. */
export class IndexFile {
  readonly #bytes: Buffer;
  /** Where each entry starts, and then where the last one ends. */
  readonly #starts: Uint32Array;

  /** Gives `undefined` for an index of any other form. */
  static parse(bytes: Buffer): IndexFile | undefined {
    const end = bytes.length - checksumLength;
    if (end < headerLength || bytes.toString('latin1', 0, 8) !== 'DIRC\0\0\0\x02') return undefined;
    const count = bytes.readUInt32BE(8);
    if (count * offsets.path > end) return undefined;

    const starts = new Uint32Array(count + 1);
    let at = headerLength;
    for (let entry = 0; entry < count; entry++) {
      if (at + offsets.path > end) return undefined;
      const bits = bytes.readUInt16BE(at + offsets.flags);
      if (bits & flags.extended || (bits & flags.pathLength) === flags.pathLength) return undefined;
      starts[entry] = at;
      at += paddedLength(bits & flags.pathLength);
    }
    starts[count] = at;
    while (at + 8 <= end && caches.includes(bytes.toString('latin1', at, at + 4))) {
      at += 8 + bytes.readUInt32BE(at + 4);
    }
    return at === end ? new IndexFile(bytes, starts) : undefined;
  }

  private constructor(bytes: Buffer, starts: Uint32Array) {
    this.#bytes = bytes;
    this.#starts = starts;
  }

  /** What is staged at a path, at the folders on the way to it, and anywhere under it. */
  around(path: string): [string, Entry][] {
    const exact = [...foldersOf(path), path].map((each) => [each, `${each}\0`] as const);
    // `0` is the character after `/`.
    return [...exact, [`${path}/`, `${path}0`] as const].flatMap(([low, high]) => {
      const [first, end] = [this.#place(low), this.#place(high)];
      return Array.from({ length: end - first }, (_, step) => this.#entry(first + step));
    });
  }

  /** The pieces of the index with some files staged, unless it is damaged or something is in the way. */
  with(files: readonly StagedFile[]): Buffer[] | undefined {
    if (!this.#isIntact()) return undefined;
    const header = Buffer.from(this.#bytes.subarray(0, headerLength));
    const pieces: Buffer[] = [header];
    let [done, count] = [headerLength, this.#starts.length - 1];
    const inOrder = files.toSorted((a, b) => pathBytes(a.path).compare(pathBytes(b.path)));
    for (const { path, blob, stats } of inOrder) {
      const old = this.around(path);
      if (old.some(([other, { oid }]) => other !== path || oid === noOid)) return undefined;
      const place = this.#place(path);
      pieces.push(
        this.#bytes.subarray(done, this.#startOf(place)),
        entryOf(pathBytes(path), blob, stats),
      );
      done = this.#startOf(place + old.length);
      count += 1 - old.length;
    }
    header.writeUInt32BE(count, 8);
    pieces.push(this.#bytes.subarray(done, this.#starts.at(-1)));
    return [...pieces, checksumOf(pieces)];
  }

  /** With `index.skipHash`, git leaves the checksum zero. */
  #isIntact(): boolean {
    const stated = this.#bytes.subarray(-checksumLength);
    const rest = this.#bytes.subarray(0, -checksumLength);
    return stated.every((byte) => byte === 0) || stated.equals(checksumOf([rest]));
  }

  /** The first entry whose path is not below this one. */
  #place(path: string): number {
    const wanted = pathBytes(path);
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#pathOf(middle).compare(wanted) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #entry(entry: number): [string, Entry] {
    const at = this.#startOf(entry);
    const mode = this.#bytes.readUInt32BE(at + offsets.mode).toString(8);
    const isUnmerged = this.#bytes.readUInt16BE(at + offsets.flags) & flags.stage;
    const oid = isUnmerged
      ? noOid
      : this.#bytes.toString('hex', at + offsets.oid, at + offsets.flags);
    return [pathFromBytes(this.#pathOf(entry)), { mode, oid }];
  }

  #pathOf(entry: number): Buffer {
    const start = this.#startOf(entry) + offsets.path;
    return this.#bytes.subarray(start, this.#bytes.indexOf(0, start));
  }

  #startOf(entry: number): number {
    return this.#starts[entry] ?? 0;
  }
}

function entryOf(path: Buffer, blob: Oid, stats: BigIntStats): Buffer {
  const entry = Buffer.alloc(paddedLength(path.length));
  const second = 1_000_000_000n;
  const times = [stats.ctimeNs, stats.mtimeNs].flatMap((time) => [time / second, time % second]);
  const numbers = [
    ...times,
    stats.dev,
    stats.ino,
    BigInt(`0o${modes.file}`),
    stats.uid,
    stats.gid,
    stats.size,
  ];
  numbers.forEach((number, at) => entry.writeUInt32BE(Number(BigInt.asUintN(32, number)), at * 4));
  entry.write(blob, offsets.oid, 'hex');
  entry.writeUInt16BE(path.length, offsets.flags);
  path.copy(entry, offsets.path);
  return entry;
}

/** One to eight NULs follow the path, up to a multiple of eight bytes. */
function paddedLength(pathLength: number): number {
  return (offsets.path + pathLength + 8) & ~7;
}
