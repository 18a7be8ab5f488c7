import { sourceFrom } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid, TreeEdit } from '../../git/types.js';
import { run } from '../../jobs/run.js';
import { formatOf } from '../../links/endings.js';
import type { Format, Source } from '../../markup/index.js';
import { textOf } from '../../text/text-file.js';
import { checkPageSize, readPageBytes } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import type { Note } from './note.js';

/** A page that a write is about to change. New text goes back in its encoding and line ends. */
export class OpenPage {
  readonly file: FileRecord;
  readonly name: string;
  readonly format: Format;
  readonly text: string;
  readonly #wiki: Wiki;
  readonly #write: Write;
  readonly #bytes: Buffer;

  static async read(wiki: Wiki, write: Write, file: FileRecord): Promise<OpenPage> {
    return new OpenPage(wiki, write, file, await readPageBytes(wiki, file));
  }

  private constructor(wiki: Wiki, write: Write, file: FileRecord, bytes: Buffer) {
    this.file = file;
    this.name = file.name;
    this.format = formatOf(file.path);
    this.text = textOf(bytes);
    this.#wiki = wiki;
    this.#write = write;
    this.#bytes = bytes;
  }

  get source(): Source {
    return sourceFrom(this.file, this.text);
  }

  /** Stores the page with new text, and gives the edit that puts it at its own path or another. */
  async store(text: string, path = this.file.path): Promise<TreeEdit> {
    const content = Buffer.from(await run('rewrite', { original: this.#bytes, text }));
    checkPageSize(this.#wiki.settings, content);
    return this.#write.file(path, content, this.file.mode);
  }

  /** Commits new text, unless it is the old one, and gives the page's revision. */
  async commit(text: string, note: Note): Promise<Oid> {
    if (text === this.text) return this.file.revision;
    return this.#write.commit([await this.store(text)], note, `Edit ${this.name}`);
  }
}
