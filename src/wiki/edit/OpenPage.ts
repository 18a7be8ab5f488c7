import { sourceFrom } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid, TreeEdit } from '../../git/types.js';
import { run } from '../../jobs/run.js';
import { formatOf } from '../../links/endings.js';
import type { Format, Source } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { isUnicode, looksGarbled } from '../../text/encoding.js';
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
    this.text = textOf(bytes, wiki.settings.legacyEncoding);
    this.#wiki = wiki;
    this.#write = write;
    this.#bytes = bytes;
  }

  get source(): Source {
    return sourceFrom(this.file, this.text);
  }

  /** The edit that puts the page, with new text, at its own path or another. It is only for `Write.commit`. */
  async edit(text: string, path = this.file.path): Promise<TreeEdit> {
    const { settings, repository } = this.#wiki;
    if (path !== this.file.path) await repository.store.checkMove(this.file.path, path);
    const [original, legacy] = [this.#bytes, settings.legacyEncoding];
    const content = Buffer.from(await run('rewrite', { original, text, legacy }));
    checkPageSize(settings, content);
    // In UTF-8, the garbled text would be all that is left of the real one.
    if (looksGarbled(original, legacy) && isUnicode(content) && sharesSigns(text, this.text)) {
      throw new Refusal(
        'bad_request',
        `"${this.name}" is in an encoding that the wiki cannot tell, and saving this text would garble it for good. Set legacyEncoding on the server first.`,
      );
    }
    return this.#write.file(path, content, this.file.mode);
  }

  /** Commits new text, unless it is the old one, and gives the page's revision. */
  async commit(text: string, note: Note): Promise<Oid> {
    if (text === this.text) return this.file.revision;
    return this.#write.commit([await this.edit(text)], note, `Edit ${this.name}`);
  }
}

/** Whether two texts have a character beyond ASCII in common. */
function sharesSigns(text: string, other: string): boolean {
  const signs = new Set(other.match(/\P{ASCII}/gu));
  return text.match(/\P{ASCII}/gu)?.some((sign) => signs.has(sign)) ?? false;
}
