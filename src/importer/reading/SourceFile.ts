import { constants, type Stats } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import type { Content } from '../../git/objects/fast-import.js';
import { Refusal } from '../../Refusal.js';
import { hasCode, messageOf } from '../../support/failures.js';

/** The installation may be in use, so what was a file when it was listed may be one no longer. */
const readOnly = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

const chunkSize = 256 * 1024;

/** An ordinary file in a PWP installation. */
export class SourceFile implements Content {
  /** Its path within the installation, as a report shows it. */
  readonly label: string;
  readonly size: number;
  /** In seconds since 1970. */
  readonly modified: number;
  readonly #path: Buffer;

  /** The path is in bytes, since a file's name need not be UTF-8. */
  constructor(path: Buffer, label: string, stats: Stats) {
    this.#path = path;
    this.label = label;
    this.size = stats.size;
    this.modified = Math.max(Math.floor(stats.mtimeMs / 1000), 0);
  }

  get path(): string {
    return this.#path.toString();
  }

  /** Its bytes, a piece at a time. Fails if its size is not what it was when it was listed. */
  async *chunks(): AsyncGenerator<Buffer> {
    let handle: FileHandle | undefined;
    try {
      handle = await open(this.#path, readOnly);
      let left = this.size;
      do {
        // Asking for a byte more than is left shows whether the file has grown.
        const chunk = Buffer.allocUnsafe(Math.min(left + 1, chunkSize));
        const { bytesRead } = await handle.read(chunk);
        if (bytesRead > left || (bytesRead === 0 && left > 0)) {
          throw new Error('it changed during the import');
        }
        left -= bytesRead;
        yield chunk.subarray(0, bytesRead);
      } while (left > 0);
    } catch (error) {
      throw cannotRead(this.label, error);
    } finally {
      await handle?.close();
    }
  }

  async read(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** Its first bytes, enough to tell text from other content. */
  async beginning(): Promise<Buffer> {
    for await (const chunk of this.chunks()) return chunk;
    return Buffer.alloc(0);
  }
}

/** Says why a file or folder of the installation cannot be read. */
export function cannotRead(label: string, error: unknown): Refusal {
  let cause = messageOf(error);
  if (hasCode(error, 'ENOENT')) cause = 'it is not there';
  if (hasCode(error, 'EACCES', 'EPERM')) cause = 'you lack the permission';
  return new Refusal('not_found', `Cannot read ${label}: ${cause}. Nothing was imported.`, {
    cause: error,
  });
}
