import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '../../Refusal.js';
import { between } from '../../support/chunks.js';
import type { WorkTree } from '../branch/WorkTree.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { GitError } from '../GitError.js';
import type { LfsStore } from '../lfs/LfsStore.js';
import { mayBePointer, parsePointer, pointerIn, type Pointer } from '../lfs/pointer.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import { largeFile } from '../objects/ObjectWriter.js';
import { readablePath } from '../paths.js';
import type { Location, Oid } from '../types.js';
import type { Attributes } from './Attributes.js';
import type { Converter } from './Converter.js';

interface Parts {
  readonly location: Location;
  readonly config: ConfigReader;
  readonly reader: ObjectReader;
  readonly attributes: Attributes;
  readonly converter: Converter;
  readonly lfs: LfsStore;
  readonly workTree: WorkTree;
}

/** Some version of a file in the wiki's folder. */
export interface Committed {
  readonly path: string;
  readonly blob: Oid;
  /** If it is known, the copy in the working tree can be used. */
  readonly size?: number | undefined;
}

/** What a committed file holds for its reader. */
export interface Content {
  readonly size: number;
  /** The name of the filter that it is under. */
  readonly filter: string | undefined;
  /** Why it cannot be read, if it cannot. Trying throws this. */
  readonly refusal?: Refusal;
  read(): Promise<Buffer>;
  /** The bytes from `start` up to `end`, in pieces. */
  stream(start?: number, end?: number): AsyncIterable<Buffer>;
}

const cipherName = /crypt|seal|secret|gpg|pgp|sops|vault|(?:^|[^a-z])age/i;
const armour = /^(?:-----BEGIN [A-Z ]+-----\r?\n[^]*|[\w+/=\r\n]{24,})$/;

/** Reads committed files: a blob as it is, unless it stands for content in LFS or behind a filter. */
export class ContentReader {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The name of the filter at a path. */
  async filterAt(path: string): Promise<string | undefined> {
    const { attributes, location } = this.#parts;
    return (await attributes.filterAt(location.folder + path))?.name;
  }

  /** A blob's size, or that of the content which it points to. It runs no filter, and fetches nothing. */
  async sizeOf(blob: Oid): Promise<number | undefined> {
    const { reader, lfs, config } = this.#parts;
    if (config.latest.isPartial) return undefined;
    return (lfs.isInUse ? await pointerIn(reader, blob) : undefined)?.size ?? reader.size(blob);
  }

  /** Like `open`; but under `working-tree-encoding` it gives what the file holds, and not UTF-8. */
  async openAsFile(file: Committed): Promise<Content> {
    const { attributes, location } = this.#parts;
    const { encoding, filter } = await attributes.conversionAt(location.folder + file.path);
    return encoding === undefined || filter ? this.open(file) : this.#filtered(file, encoding);
  }

  async open(file: Committed): Promise<Content> {
    const { location, attributes, reader, workTree, lfs } = this.#parts;
    const [path, { blob }] = [location.folder + file.path, file];
    const filter = await attributes.filterAt(path);
    const isLfs = filter?.name === 'lfs';
    if (filter?.isSetUp && !isLfs) return this.#filtered(file, filter.name);

    let bytes = file.size === undefined ? undefined : workTree.copyOf(path, blob, file.size);
    const size = bytes?.length ?? (await reader.size(blob));
    const stored: Content = {
      size,
      filter: filter?.name,
      read: async () => (bytes ??= await reader.read(blob)),
      stream: (start, end) => between(reader.stream(blob), start, end),
    };
    if (filter && !isLfs) return this.#unfiltered(file, filter.name, stored);

    const pointer = mayBePointer(size) ? parsePointer(await stored.read()) : undefined;
    // An old revision may be in LFS where new ones are not. But a typed pointer must not reach
    // content that belongs outside the wiki's folder.
    const isPointer = pointer && (isLfs || (location.folder === '' && lfs.has(pointer)));
    return isPointer ? { ...this.#large(file, pointer), filter: filter?.name } : stored;
  }

  #large({ path }: Committed, pointer: Pointer): Omit<Content, 'filter'> {
    const { lfs } = this.#parts;
    const stream: Content['stream'] = (start, end) => lfs.stream(pointer, start, end);
    if (lfs.has(pointer)) return { size: pointer.size, read: () => buffer(stream()), stream };
    const message = `"${readablePath(path)}" is kept in Git LFS, and this server lacks its object ${pointer.oid}. Run git lfs fetch in the wiki's folder, or git lfs push --all from a clone that has it.`;
    return withheld(pointer.size, new Refusal('missing_content', message));
  }

  async #filtered({ path, blob }: Committed, filter: string): Promise<Content> {
    const { converter, location, reader } = this.#parts;
    const whole = (): AsyncIterable<Buffer> => converter.outward(location.folder + path, blob);
    const held: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of whole()) {
        size += chunk.length;
        if (size <= largeFile) held.push(chunk);
      }
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      const message = `"${readablePath(path)}" cannot be read, since its attribute filter=${filter} fails: ${error.message}`;
      return { ...withheld(await reader.size(blob), new Refusal('filtered', message)), filter };
    }
    return {
      size,
      filter,
      read: async () => (size <= largeFile ? Buffer.concat(held) : buffer(whole())),
      stream: (start, end) => between(whole(), start, end),
    };
  }

  /** Many filters only tidy a file, so what one has stored is shown unless it may be encrypted. */
  async #unfiltered({ path }: Committed, filter: string, stored: Content): Promise<Content> {
    const mayShow = !cipherName.test(filter) && stored.size <= largeFile;
    if (mayShow && isReadable(await stored.read())) return stored;
    const message = `"${readablePath(path)}" is stored through the attribute filter=${filter}, which git on this server is not set up for. It may be encrypted, so it is not shown.`;
    return { ...withheld(stored.size, new Refusal('filtered', message)), filter };
  }
}

function withheld(size: number, refusal: Refusal): Omit<Content, 'filter'> {
  const refuse = (): never => {
    throw refusal;
  };
  return { size, refusal, read: () => Promise.reject(refusal), stream: refuse };
}

function isReadable(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0) && !armour.test(bytes.toString('latin1', 0, 4096));
}
