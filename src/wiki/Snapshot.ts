import type { FileRecord } from '../catalog/Files.js';
import { formatOf, normalPath, type Kind } from '../catalog/names.js';
import { everything } from '../catalog/paging.js';
import type { Tables } from '../catalog/Tables.js';
import type { Source } from '../markup/index.js';
import { textOf } from '../text/text-file.js';
import { contentOf, type Content } from './download.js';
import { maxPageBytes } from './page-bytes.js';
import { startPageIn } from './view.js';
import type { Wiki } from './Wiki.js';

export type { FileRecord };

/** The wiki as of one commit, however many are made while it is being read. */
export class Snapshot {
  readonly #wiki: Wiki;
  readonly #tables: Tables;

  /** Runs a task on HEAD as it is now. */
  static of<T>(wiki: Wiki, task: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    return wiki.frozen((tables) => task(new Snapshot(wiki, tables)));
  }

  private constructor(wiki: Wiki, tables: Tables) {
    this.#wiki = wiki;
    this.#tables = tables;
  }

  /** By name. */
  all(kind: Kind): readonly FileRecord[] {
    return this.#tables.files.list(kind, everything).items;
  }

  get startPage(): FileRecord | undefined {
    return startPageIn(this.#tables, this.#wiki.settings);
  }

  page(name: string): FileRecord | undefined {
    return this.#tables.files.resolve('page', name);
  }

  /** One of the pages that stand round every other, such as `_Sidebar`. */
  framePage(name: string): FileRecord | undefined {
    return this.#tables.files.named('page', name);
  }

  file(path: string): FileRecord | undefined {
    return this.#tables.files.at(path);
  }

  /** A file's path as a person reads it. */
  pathOf(file: FileRecord): string {
    return normalPath(file.path);
  }

  /** A page's text, unless it is over the limit. */
  async source({ name, path, blob, size }: FileRecord): Promise<Source | undefined> {
    if (size > maxPageBytes(this.#wiki.settings)) return undefined;
    return {
      name,
      format: formatOf(path),
      text: textOf(await this.#wiki.repository.reader.read(blob)),
    };
  }

  content({ blob, size }: FileRecord): Promise<Content> {
    return contentOf(this.#wiki, blob, size);
  }
}
