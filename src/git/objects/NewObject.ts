import { createHash, type Hash } from 'node:crypto';
import type { Oid } from '../types.js';

type Type = 'blob' | 'tree' | 'commit';

/** In bytes. Compressing more on this thread, as a pack does, would hold up other requests. */
export const smallObject = 32 * 1024;

/** An object that is yet to be stored. */
export class NewObject {
  readonly type: Type;
  readonly content: Buffer;
  readonly oid: Oid;
  /** An object of which it is a later version. */
  readonly replaces: Oid | undefined;

  constructor(type: Type, content: Buffer, replaces?: Oid) {
    this.type = type;
    this.content = content;
    this.oid = hashFor(type, content.length).update(content).digest('hex');
    this.replaces = replaces;
  }

  /** As a file of its own holds it, before compression. */
  get loose(): Buffer {
    return Buffer.concat([Buffer.from(headerOf(this.type, this.content.length)), this.content]);
  }

  /** For zlib, to compress some form of it. A tree is mostly hashes, which do not shrink, and it is soon repacked as a delta. */
  compressionOf({ length }: Buffer): { level: number; chunkSize: number } {
    return { level: this.type === 'tree' ? 0 : 1, chunkSize: length + 1024 };
  }
}

/** An object's hash, which lacks only its content. */
export function hashFor(type: Type, size: number): Hash {
  return createHash('sha1').update(headerOf(type, size));
}

function headerOf(type: Type, size: number): string {
  return `${type} ${size}\0`;
}
