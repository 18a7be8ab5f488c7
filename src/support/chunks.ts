// Bytes that come in pieces, because they need not fit in memory.
import { createHash } from 'node:crypto';

/** The pieces, in order. */
export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** The bytes from `start` up to `end`. */
export async function* between(chunks: Chunks, start = 0, end = Infinity): AsyncGenerator<Buffer> {
  let offset = 0;
  for await (const chunk of chunks) {
    if (offset + chunk.length > start) {
      yield chunk.subarray(Math.max(start - offset, 0), end - offset);
    }
    offset += chunk.length;
    if (offset >= end) return;
  }
}

/** Their SHA-256, in hex. */
export async function digestOf(chunks: Chunks): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
