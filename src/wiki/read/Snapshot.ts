import { normalPath, type Kind } from '../../catalog/identity.js';
import { everything } from '../../catalog/paging.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Source } from '../../markup/index.js';
import { sourceOf } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { contentOf, type Content } from './download.js';
import { renderFrame, type Frame, type Renderer } from './frame.js';
import { startPageIn } from './view.js';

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

  frame(render: Renderer): Promise<Frame> {
    return renderFrame(this.#wiki, this.#tables, render);
  }

  file(path: string): FileRecord | undefined {
    return this.#tables.files.at(path);
  }

  /** A file's path as a person reads it. */
  pathOf(file: FileRecord): string {
    return normalPath(file.path);
  }

  /** A page's text, unless it is over the limit. */
  source(page: FileRecord): Promise<Source | undefined> {
    return sourceOf(this.#wiki, page);
  }

  content({ blob, size }: FileRecord): Promise<Content> {
    return contentOf(this.#wiki, blob, size);
  }
}
