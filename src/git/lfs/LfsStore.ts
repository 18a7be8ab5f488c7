import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, existsSync, openSync, statSync, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../Refusal.js';
import type { Chunks } from '../../support/chunks.js';
import { inFolder, renameDurably } from '../../support/durable.js';
import { unlessMissing } from '../../support/failures.js';
import { stampOf } from '../../support/stamp.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { settingPath } from '../gitconfig/GitConfig.js';
import { sharingOf } from '../gitconfig/sharing.js';
import type { Location } from '../types.js';
import type { Pointer } from './pointer.js';

/** The content of LFS files, kept where and as git-lfs keeps it. */
export class LfsStore {
  readonly #location: Location;
  readonly #config: ConfigReader;

  constructor(location: Location, config: ConfigReader) {
    this.#location = location;
    this.#config = config;
  }

  /** Whether it has ever held anything. */
  get isInUse(): boolean {
    return existsSync(join(this.folder, 'objects'));
  }

  /** Whether `git checkout` would write content here, and not pointers. */
  get isCheckedOut(): boolean {
    const { latest } = this.#config;
    const command = latest.get('filter.lfs.process') ?? latest.get('filter.lfs.smudge') ?? '';
    return command !== '' && !command.includes('--skip');
  }

  /** Differs once content has come. That is never written in place, but passes one of these folders. */
  get stamp(): string {
    const { folder } = this;
    if (stampOf(folder) === '') return '';
    return ['objects', 'tmp', 'incomplete'].map((name) => stampOf(join(folder, name))).join();
  }

  fileOf(oid: string): string {
    return join(this.folder, 'objects', oid.slice(0, 2), oid.slice(2, 4), oid);
  }

  sizeOf(oid: string): number | undefined {
    return unlessMissing(() => statSync(this.fileOf(oid)))?.size;
  }

  has({ oid, size }: Pointer): boolean {
    return this.sizeOf(oid) === size;
  }

  /** The bytes from `start` up to `end`. */
  stream({ oid, size }: Pointer, start = 0, end = size): AsyncIterable<Buffer> {
    if (end <= start) return Readable.from([]);
    return createReadStream(this.fileOf(oid), { start, end: end - 1 });
  }

  /** Stores content, and returns once it is on the disk. With `expected`, any other is refused. */
  async add(chunks: Chunks, expected?: Pointer): Promise<Pointer> {
    const adjust = sharingOf(this.#config.latest);
    // git-lfs clears old files out of this folder.
    const temporary = join(this.folder, 'tmp', randomBytes(8).toString('hex'));
    const hash = createHash('sha256');
    let size = 0;
    async function* counted(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        size += chunk.length;
        if (expected && size > expected.size) throw mismatch(expected);
        hash.update(chunk);
        yield chunk;
      }
    }
    try {
      const fd = await inFolder(temporary, () => openSync(temporary, 'wx'), adjust);
      await pipeline(counted(), createWriteStream(temporary, { fd, flush: true }));
      const oid = hash.digest('hex');
      if (expected && (expected.oid !== oid || expected.size !== size)) throw mismatch(expected);
      adjust?.(temporary);
      const file = this.fileOf(oid);
      await inFolder(file, () => renameDurably(temporary, file), adjust);
      return { oid, size };
    } finally {
      await rm(temporary, { force: true });
    }
  }

  get folder(): string {
    return settingPath(this.#location.commonDir, this.#config.latest.get('lfs.storage') ?? 'lfs');
  }
}

function mismatch({ oid, size }: Pointer): Refusal {
  const message = `What was sent is not ${size} bytes with the SHA-256 ${oid}, so it was not stored.`;
  return new Refusal('bad_request', message);
}
