import { createReadStream } from 'node:fs';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../Refusal.js';
import { asRefusal } from '../../support/failures.js';
import { withScratch } from '../../support/scratch.js';
import { GitError } from '../GitError.js';
import type { LfsStore } from '../lfs/LfsStore.js';
import { parsePointer, pointerIn, pointerText } from '../lfs/pointer.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import { largeFile, type ObjectWriter } from '../objects/ObjectWriter.js';
import { readablePath } from '../paths.js';
import type { Location, Oid } from '../types.js';
import type { Attributes } from './Attributes.js';
import type { Committed, ContentReader } from './ContentReader.js';
import { isPlainInward, type Conversion } from './conversion.js';
import type { Converter, Source } from './Converter.js';

interface Parts {
  readonly location: Location;
  readonly stateDir: string;
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
  readonly attributes: Attributes;
  readonly converter: Converter;
  readonly contents: ContentReader;
  readonly lfs: LfsStore;
}

/** Makes the blobs for files in the wiki's folder, as `git add` would. Nothing passes a filter by. */
export class ContentWriter {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Whether some bytes, or without them any at all, would be stored at a path as they are. */
  async isPlainAt(path: string, bytes?: Buffer): Promise<boolean> {
    return isPlainInward(await this.#conversionAt(path), bytes);
  }

  /** Stores what a file in the working tree would hold, as an upload does. */
  async file(path: string, source: Source): Promise<Oid> {
    return this.#store(path, source, await this.#conversionAt(path));
  }

  /** Does that ahead of a write. The result gives the blob then, made anew if the rules have changed. */
  async fileAhead(path: string, source: Source): Promise<(path: string) => Promise<Oid>> {
    const conversion = await this.#conversionAt(path);
    const blob = await this.#store(path, source, conversion);
    return async (final) => {
      const isSame =
        final === path && isDeepStrictEqual(conversion, await this.#conversionAt(path));
      return isSame ? blob : this.file(final, source);
    };
  }

  /** Stores what a reader is to get. Under `working-tree-encoding` that is not what the file holds. */
  async content(path: string, bytes: Buffer): Promise<Oid> {
    const conversion = await this.#conversionAt(path);
    if (conversion.encoding === undefined) return this.#store(path, bytes, conversion);
    if (conversion.filter) throw refusal(path, conversion, 'the wiki cannot apply both to text');

    const { writer, reader, converter, location } = this.#parts;
    const encode = async (): Promise<Buffer> =>
      buffer(converter.outward(location.folder + path, await writer.write('blob', bytes)));
    const blob = await this.#store(path, await naming(path, conversion, encode), conversion);
    // Where git cannot encode a text, it only warns.
    if (gistOf(await reader.read(blob)) === gistOf(bytes)) return blob;
    throw refusal(path, conversion, 'the text has characters that this encoding lacks');
  }

  /** Stores a committed file's content for a path, which may be under other rules than it was. */
  async carried(from: Committed, path: string): Promise<Oid> {
    const { contents, reader, stateDir } = this.#parts;
    await this.checkMove(from.path, path);
    const conversion = await this.#conversionAt(path);
    const isPointer = (await pointerIn(reader, from.blob)) !== undefined;
    if (isPointer ? conversion.filter?.name === 'lfs' : isPlainInward(conversion)) return from.blob;

    const content = await contents.open(from);
    if (content.size <= largeFile) return this.content(path, await content.read());
    return withScratch(stateDir, async (scratch) => {
      await writeFile(join(scratch, 'file'), content.stream());
      return this.#store(path, join(scratch, 'file'), conversion);
    });
  }

  /** Refuses to take content out from under a filter, which may be what keeps it secret. */
  async checkMove(from: string, to: string): Promise<void> {
    const [old, now] = [await this.#conversionAt(from), await this.#conversionAt(to)];
    const name = old.filter?.name;
    if (name === undefined || name === 'lfs' || name === now.filter?.name) return;
    throw new Refusal(
      'filtered',
      `"${readablePath(from)}" has the attribute filter=${name}, and "${readablePath(to)}" would not, so it would be committed unfiltered. If that is meant, do it with git.`,
    );
  }

  #conversionAt(path: string): Promise<Conversion> {
    const { attributes, location } = this.#parts;
    return attributes.conversionAt(location.folder + path);
  }

  async #store(path: string, given: Source, conversion: Conversion): Promise<Oid> {
    const { writer, converter, lfs, location, contents } = this.#parts;
    const isSmallFile = typeof given === 'string' && (await stat(given)).size <= largeFile;
    const source = isSmallFile ? await readFile(given) : given;
    const bytes = typeof source === 'string' ? undefined : source;
    const asItIs = (): Promise<Oid> =>
      typeof source === 'string' ? writer.writeFile(source) : writer.write('blob', source);
    const { filter } = conversion;
    if (isPlainInward(conversion, bytes)) return asItIs();

    if (filter?.name === 'lfs') {
      if (bytes && (bytes.length === 0 || parsePointer(bytes))) return asItIs();
      const pointer = await lfs.add(bytes ? [bytes] : createReadStream(source));
      return writer.write('blob', Buffer.from(pointerText(pointer)));
    }
    if (filter && !filter.isSetUp) {
      const advice = `git on this server has no command for that filter. Set filter.${filter.name}.clean and .smudge there, or commit the file from a clone that has them`;
      throw refusal(path, conversion, advice);
    }
    const blob = await naming(path, conversion, () =>
      converter.inward(location.folder + path, source),
    );
    const unreadable = filter && (await contents.open({ path, blob })).refusal;
    if (unreadable) throw unreadable;
    return blob;
  }
}

/** Runs a step of a conversion, and says which one it was if git fails. */
async function naming<T>(path: string, conversion: Conversion, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof GitError) || asRefusal(error)) throw error;
    throw refusal(path, conversion, error.message);
  }
}

function refusal(path: string, { cause }: Conversion, reason: string): Refusal {
  const message = `"${readablePath(path)}" was not saved. Git converts it (${cause}), and ${reason}.`;
  return new Refusal('filtered', message);
}

/** Text without what `text` and `ident` may change, and without a byte-order mark. */
function gistOf(bytes: Buffer): string {
  return bytes.toString().replace(/^\ufeff|\r|(?<=\$Id)[^$\n]*(?=\$)/g, '');
}
