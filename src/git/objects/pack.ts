// Many commits in a large folder would each leave a whole copy of its tree, in a file that must be synced.
// In a pack, all but the last tree are a few bytes: see gitformat-pack(5). `git fast-import` takes longer
// over such trees than all the rest of a save.

import { createHash } from 'node:crypto';
import { crc32, deflateSync } from 'node:zlib';
import { inSlices } from '../../support/batches.js';
import type { Oid } from '../types.js';
import type { NewObject } from './NewObject.js';

const typeCodes = { commit: 1, tree: 2, blob: 3, delta: 7 };
/** The most that one instruction of a delta copies from its base, and adds by itself. */
const most = { copied: 0xff_ffff, added: 127 };

/** A pack of different objects, which are given oldest first; its index; and their common name. */
export async function packOf(
  objects: readonly NewObject[],
): Promise<{ name: string; pack: Buffer; index: Buffer }> {
  // A base always comes later than its delta, so there is no circle.
  const successors = new Map<Oid | undefined, NewObject>();
  const entries = await inSlices(objects.toReversed(), (object) => {
    const bytes = entryOf(
      object,
      object.content.length > 0 ? successors.get(object.oid) : undefined,
    );
    successors.set(object.replaces, object);
    return { oid: object.oid, bytes, offset: 0 };
  });
  const header = Buffer.concat([Buffer.from('PACK'), numbers([2, entries.length])]);
  entries.reduce((offset, entry) => (entry.offset = offset) + entry.bytes.length, header.length);
  const pack = [header, ...entries.map(({ bytes }) => bytes)];
  const checksum = checksumOf(pack);

  entries.sort((a, b) => (a.oid < b.oid ? -1 : 1));
  const firstBytes = entries.map(({ oid }) => parseInt(oid.slice(0, 2), 16));
  const index = [
    numbers([0xff_74_4f_63, 2]),
    numbers(
      Array.from(
        { length: 256 },
        (_, byte) => firstBytes.findLastIndex((each) => each <= byte) + 1,
      ),
    ),
    Buffer.from(entries.map(({ oid }) => oid).join(''), 'hex'),
    numbers(entries.map(({ bytes }) => crc32(bytes))),
    numbers(entries.map(({ offset }) => offset)),
    checksum,
  ];
  return {
    name: `pack-${checksum.toString('hex')}`,
    pack: Buffer.concat([...pack, checksum]),
    index: Buffer.concat([...index, checksumOf(index)]),
  };
}

/** The SHA-1 with which git ends its files. */
export function checksumOf(pieces: readonly Buffer[]): Buffer {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash('sha1')).digest();
}

function entryOf(object: NewObject, base: NewObject | undefined): Buffer {
  const { type, content } = object;
  const data = base ? deltaOf(base.content, content) : content;
  const size = data.length;
  const first = (typeCodes[base ? 'delta' : type] << 4) | (size & 15);
  const header = size < 16 ? [first] : [first | 128, ...sevenBitsEach(size >> 4)];
  return Buffer.concat([
    Buffer.from(header),
    Buffer.from(base?.oid ?? '', 'hex'),
    deflateSync(data, object.compressionOf(data)),
  ]);
}

/** Copies the start and the end that both share, and adds what lies between. */
function deltaOf(base: Buffer, wanted: Buffer): Buffer {
  const shorter = Math.min(base.length, wanted.length, most.copied);
  const start = longest(shorter, (from, to) => base.compare(wanted, from, to, from, to) === 0);
  const tail = (bytes: Buffer, from: number, to: number): Buffer =>
    bytes.subarray(-to, bytes.length - from);
  const end = longest(shorter - start, (from, to) =>
    tail(base, from, to).equals(tail(wanted, from, to)),
  );
  const copy = (offset: number, length: number): number[] =>
    length === 0
      ? []
      : [255, ...numbers([offset]).reverse(), ...numbers([length]).reverse().subarray(0, 3)];

  const pieces: Buffer[] = [
    Buffer.from([
      ...sevenBitsEach(base.length),
      ...sevenBitsEach(wanted.length),
      ...copy(0, start),
    ]),
  ];
  const middle = wanted.subarray(start, wanted.length - end);
  for (let at = 0; at < middle.length; at += most.added) {
    const added = middle.subarray(at, at + most.added);
    pieces.push(Buffer.of(added.length), added);
  }
  return Buffer.concat([...pieces, Buffer.from(copy(base.length - end, end))]);
}

/** How far two things are alike, up to a limit. */
function longest(limit: number, areAlike: (from: number, to: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (areAlike(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function sevenBitsEach(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...sevenBitsEach(value >> 7)];
}

function numbers(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, at) => bytes.writeUInt32BE(value, 4 * at));
  return bytes;
}
