// Git's index in its usual form: see gitformat-index(5). Starting git to change one entry takes as
// long as all the rest of a save, and holds up every reader while the server forks. So one entry is
// spliced here and all others are copied as they are. Any other form is left to git.
import { createHash } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { foldersOf, pathBytes } from './paths.js';
import { modes, noOid, type Oid } from './types.js';

const headerLength = 12;
const checksumLength = 20;
/** Within an entry: ten numbers from `stat`, the hash, the flags, and then the path. */
const offsets = { oid: 40, flags: 60, path: 62 };
const flags = { pathLength: 0x0fff, stage: 0x3000, extended: 0x4000 };
/** Extensions that git makes anew when it finds them missing. */
const caches = ['TREE', 'UNTR', 'FSMN', 'EOIE', 'IEOT'];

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

  /** The blob staged at a path. An unmerged path has several, and is equal to none of them. */
  blobAt(path: string): Oid | undefined {
    const entry = this.#place(path);
    if (!this.#pathOf(entry).equals(pathBytes(path))) return undefined;
    const at = this.#startOf(entry);
    if (this.#bytes.readUInt16BE(at + offsets.flags) & flags.stage) return noOid;
    return this.#bytes.toString('hex', at + offsets.oid, at + offsets.flags);
  }

  /** The pieces of the index with an ordinary file staged, unless it is damaged or something else is in the way. */
  with(path: string, blob: Oid, stats: BigIntStats): Buffer[] | undefined {
    const inside = pathBytes(`${path}/`);
    const isFolder = this.#pathOf(this.#place(`${path}/`))
      .subarray(0, inside.length)
      .equals(inside);
    const old = this.blobAt(path);
    if (isFolder || old === noOid || foldersOf(path).some((folder) => this.blobAt(folder)))
      return undefined;
    if (!this.#isIntact()) return undefined;

    const place = this.#place(path);
    const [before, after] = [this.#startOf(place), this.#startOf(old ? place + 1 : place)];
    const header = Buffer.from(this.#bytes.subarray(0, headerLength));
    header.writeUInt32BE(this.#starts.length - (old ? 1 : 0), 8);
    const pieces = [
      header,
      this.#bytes.subarray(headerLength, before),
      entryOf(pathBytes(path), blob, stats),
      this.#bytes.subarray(after, this.#starts.at(-1)),
    ];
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

  /** Past the last entry, nothing. */
  #pathOf(entry: number): Buffer {
    if (entry === this.#starts.length - 1) return Buffer.alloc(0);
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

function checksumOf(pieces: readonly Buffer[]): Buffer {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash('sha1')).digest();
}
