import { impliedTitle, normalPath, sourceFrom, type Kind } from '../../catalog/identity.js';
import { everything } from '../../catalog/paging.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Contents } from '../../catalog/tables/Folders.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Settings } from '../../config/settings.js';
import { formatOf } from '../../links/endings.js';
import type { Rendered, Source } from '../../markup/index.js';
import { ifUnreadable, readPageText } from '../page-bytes.js';
import { naturalOrder } from '../tree/Levels.js';
import { Tree } from '../tree/Tree.js';
import type { Wiki } from '../Wiki.js';
import { downloadOf, type Content } from './download.js';
import { framePathsFor, renderFrame, type Frame, type FramePaths } from './frame.js';
import { SiteView, type Hrefs } from './SiteView.js';
import { startPageIn } from './start-page.js';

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

  firstPageUnder(folder: string): FileRecord | undefined {
    const { files } = this.#tables;
    return files.directlyIn(folder, 1)[0] ?? files.list('page', { limit: 1 }, folder).items[0];
  }

  /** The title of a page whose published text gives none. */
  impliedTitle({ path }: FileRecord): string | undefined {
    return impliedTitle(path);
  }

  /** The page tree, in which the pages at some paths go without their titles. */
  tree(untitled: ReadonlySet<string>): Tree {
    const contentsOf = (folder: string): Contents => {
      const contents = this.#tables.folders.contentsOf(folder);
      const pages = contents.pages.map((page) =>
        untitled.has(page.path) ? { ...page, title: null } : page,
      );
      return { ...contents, pages };
    };
    return new Tree(contentsOf, naturalOrder(this.#wiki.settings.language));
  }

  /** The paths of the pages whose titles a static site keeps back, as it does all of a page under construction. */
  async withheldTitles(pages: readonly FileRecord[]): Promise<Set<string>> {
    const paths = new Set<string>();
    const nowhere = {
      file: () => '',
      list: () => '',
      tag: () => '',
      missing: () => undefined,
      isRecent: () => false,
    };
    for (const page of pages.filter(
      ({ path, title }) => title !== null && formatOf(path) === 'pwp',
    )) {
      const source = await this.source(page).catch(ifUnreadable);
      const isShown =
        source &&
        (!source.text.includes('!?') ||
          (await this.publish(source, this.#wiki.settings, nowhere)).title !== undefined);
      if (!isShown) paths.add(page.path);
    }
    return paths;
  }

  get hasTags(): boolean {
    return !this.#tables.tags.isEmpty;
  }

  /** Renders a page for a static site. */
  publish(source: Source, settings: Settings, hrefs: Hrefs): Promise<Rendered> {
    const site = new SiteView(hrefs, { wiki: this.#wiki, tables: this.#tables });
    return site.render(source, settings, settings.export);
  }

  framePathsFor(name: string): FramePaths {
    return framePathsFor(this.#tables, name);
  }

  frame(paths: FramePaths, hrefs: Hrefs): Promise<Frame> {
    return renderFrame(this.#wiki, this.#tables, paths, (source, settings) =>
      this.publish(source, settings, hrefs),
    );
  }

  file(path: string): FileRecord | undefined {
    return this.#tables.files.at(path);
  }

  /** A file's path as a person reads it. */
  pathOf({ path }: Pick<FileRecord, 'path'>): string {
    return normalPath(path);
  }

  /** A page's text. Refuses one that cannot be read. */
  async source(page: FileRecord): Promise<Source> {
    return sourceFrom(page, await readPageText(this.#wiki, page));
  }

  /** A file's bytes. Refuses one that cannot be read. */
  async content(file: FileRecord): Promise<Content> {
    return (await downloadOf(this.#wiki, file)).open();
  }
}
