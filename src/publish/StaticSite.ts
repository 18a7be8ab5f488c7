import type { Settings } from '../config/settings.js';
import { anchorSuffix } from '../links/addresses.js';
import type { Claimant } from '../links/claims.js';
import { folderOf } from '../links/paths.js';
import { withoutHeading, type Source } from '../markup/index.js';
import type { Asset } from '../views/Assets.js';
import type { Templates } from '../views/Templates.js';
import type { TreeHrefs } from '../views/tree.js';
import { encodeName } from '../wiki/Addresses.js';
import { byFolder } from '../wiki/find/listing.js';
import { maxPageBytes } from '../wiki/page-bytes.js';
import type { Frame } from '../wiki/read/frame.js';
import type { Hrefs } from '../wiki/read/SiteView.js';
import type { FileRecord, Snapshot } from '../wiki/read/Snapshot.js';
import type { Tree } from '../wiki/tree/Tree.js';
import { llmsText } from './llms.js';
import { SearchIndex } from './SearchIndex.js';
import { SitePaths } from './SitePaths.js';
import { TagIndex } from './TagIndex.js';

/** A page in one of the site's lists. */
interface Entry {
  readonly name: string;
  readonly title: string | undefined;
  readonly href: string;
}

/** Where each thing of one commit goes in an exported site, and what its pages look like there. */
export class StaticSite {
  /** It leads to the start page, so a page named `index` gets another file. */
  readonly entrance: string;
  readonly index: string;
  /** The same for language models. */
  readonly llms: string;
  /** The page of tags, in a wiki that has any. */
  readonly tags: string | undefined;
  /** The search page, and the parts of its index. */
  readonly search: {
    readonly page: string;
    readonly parts: readonly string[];
    readonly index: SearchIndex;
  };
  readonly pages: readonly FileRecord[];
  /** The uploads, and the other files that the pages rendered so far refer to. */
  readonly files: FileRecord[];
  /** What every page loads, and what those rendered so far need besides. */
  readonly assets = new Map<Asset, string>();
  readonly #snapshot: Snapshot;
  readonly #settings: Settings;
  readonly #templates: Templates;
  readonly #claims = new SitePaths();
  readonly #paths: Map<string, string>;
  readonly #tree: Tree;
  readonly #pagesByName: Map<string, FileRecord>;
  readonly #entries: Entry[] = [];
  readonly #tagIndex = new TagIndex<Entry>();
  /** By their pages, and by the way up to the root, on which their links depend. */
  readonly #frames = new Map<string, Frame>();

  static async of(
    snapshot: Snapshot,
    settings: Settings,
    templates: Templates,
  ): Promise<StaticSite> {
    const pages = snapshot.all('page');
    const tree = snapshot.tree(await snapshot.withheldTitles(pages));
    return new StaticSite(snapshot, settings, templates, { pages, tree });
  }

  private constructor(
    snapshot: Snapshot,
    settings: Settings,
    templates: Templates,
    { pages, tree }: { pages: readonly FileRecord[]; tree: Tree },
  ) {
    this.#snapshot = snapshot;
    this.#settings = settings;
    this.#templates = templates;
    this.#tree = tree;
    this.pages = pages;
    this.#pagesByName = new Map(pages.map((page) => [page.name, page]));
    this.files = [...snapshot.all('upload')];

    this.entrance = this.#claims.claim('index.html');
    const wishes = [...this.files, ...this.pages].map(
      (file) => [file.path, this.#wishOf(file)] as const,
    );
    this.#paths = this.#claims.claimAll(new Map(wishes));
    this.index = this.#claims.claim('pages.html');
    this.llms = this.#claims.claim('llms.txt');
    this.tags = snapshot.hasTags ? this.#claims.claim('tags.html') : undefined;
    this.#addAssets(templates.assets.forExport);
    const index = new SearchIndex(pages.length);
    const parts = Array.from({ length: index.partCount }, (_, at) =>
      this.#claims.claim(`static/search-${at}.js`),
    );
    this.search = { page: this.#claims.claim('search.html'), parts, index };
  }

  /** Where a file goes. One that had no place yet is now among the site's files. */
  pathOf(file: Claimant): string {
    const known = this.#paths.get(file.path);
    if (known !== undefined) return known;
    const path = this.#claims.claim(this.#wishOf(file));
    const record = this.#snapshot.file(file.path);
    this.#paths.set(file.path, path);
    if (record) this.files.push(record);
    return path;
  }

  /** A page's file. With no source, it says that the page cannot be shown. */
  async renderPage(page: FileRecord, source: Source | undefined): Promise<string> {
    const { name, date } = page;
    const path = this.pathOf(page);
    const up = '../'.repeat(path.split('/').length - 1);
    const body = source && (await this.#snapshot.publish(source, this.#settings, this.#hrefs(up)));
    const title = body?.title ?? body?.heading?.text ?? this.#snapshot.impliedTitle(page);
    const entry = { name, title, href: encodeName(path) };
    this.#entries.push(entry);
    this.#tagIndex.add(entry, body?.tags ?? []);
    const html = body && withoutHeading(body);
    this.search.index.add(entry, html ?? '');
    return this.#view('export-page', up, {
      name,
      title,
      heading: body?.heading,
      body: html,
      listsSubpages: body?.listsSubpages,
      date: new Date(date * 1000),
      html: body?.html,
      isTooLarge: page.size > maxPageBytes(this.#settings),
    });
  }

  /** This and the next two come after the pages, whose titles and tags they list. */
  renderIndex(): Promise<string> {
    const groups = byFolder(this.#entries, '').map((group) => ({
      ...group,
      id: folderId(group.name),
    }));
    return this.#view('export-index', '', { groups });
  }

  renderLlms(): string {
    return llmsText(this.#settings, this.#entries);
  }

  renderTags(): Promise<string> {
    return this.#view('export-tags', '', { sections: this.#tagIndex.sections });
  }

  renderSearch(): Promise<string> {
    return this.#view('export-search', '', { parts: this.search.parts.map(encodeName) });
  }

  renderEntrance(): Promise<string> {
    const start = this.#snapshot.startPage;
    return this.#view('export-entrance', '', {
      href: encodeName(start ? this.pathOf(start) : this.index),
    });
  }

  #wishOf(file: Claimant): string {
    return file.kind === 'page' ? `${file.name}.html` : this.#snapshot.pathOf(file);
  }

  #hrefs(up: string): Hrefs {
    return {
      // A link to a page's own file leads to its HTML too: its source holds what must stay private.
      file: (file) => up + encodeName(this.pathOf(file)),
      list: (folder) => up + encodeName(this.index) + anchorSuffix(this.#firstGroupUnder(folder)),
      tag: (name) => up + encodeName(this.tags ?? this.index) + anchorSuffix(TagIndex.idOf(name)),
      missing: () => undefined,
      isRecent: () => false,
    };
  }

  /** With no script to open a branch, a folder leads to the first page in it, where it is open. */
  #treeHrefs(up: string): TreeHrefs {
    const hrefs = this.#hrefs(up);
    const page = (name = ''): string => {
      const file = this.#pagesByName.get(name);
      return file ? hrefs.file(file) : hrefs.list('');
    };
    return {
      page,
      folder: (entry) => page(this.#tree.firstPageOf(entry)?.page),
      list: (folder) => hrefs.list(folder),
    };
  }

  /** The index has a part only for each folder that holds pages itself. */
  #firstGroupUnder(folder: string): string | undefined {
    const page = folder === '' ? undefined : this.#snapshot.firstPageUnder(folder);
    return page && folderId(folderOf(page.name));
  }

  async #view(
    view: string,
    up: string,
    data: { name?: string; html?: string | undefined } & Record<string, unknown>,
  ): Promise<string> {
    const { assets } = this.#templates;
    const frame = await this.#frame(data.name ?? '', up);
    const extras = assets.neededBy([data.html, frame.sidebar, frame.pageFooter].join());
    this.#addAssets(extras);
    const pathOfAsset = (name: string): string =>
      [...this.assets].find(([asset]) => asset.name === name)?.[1] ?? '';
    const screens: Partial<Record<string, string>> = {
      pages: this.index,
      tags: this.tags,
      search: this.search.page,
    };
    return this.#templates.render(`views/${view}`, {
      isExport: true,
      settings: this.#settings,
      assets,
      ...frame,
      root: `./${up}`,
      railSidebar: frame.sidebar,
      place: this.#tree.placeOf(data.name ?? ''),
      treeHrefs: this.#treeHrefs(up),
      url: (route: string) => up + encodeName(screens[route] ?? this.entrance),
      asset: (name: string) => up + encodeName(pathOfAsset(name)),
      needsScript: extras.some(({ name }) => name === 'content.js'),
      hasTags: this.tags !== undefined,
      view,
      ...data,
    });
  }

  async #frame(name: string, up: string): Promise<Frame> {
    const paths = this.#snapshot.framePathsFor(name);
    const key = [up, ...paths].join('\0');
    const frame = this.#frames.get(key) ?? (await this.#snapshot.frame(paths, this.#hrefs(up)));
    this.#frames.set(key, frame);
    return frame;
  }

  #addAssets(assets: readonly Asset[]): void {
    for (const asset of assets) {
      if (!this.assets.has(asset)) {
        this.assets.set(asset, this.#claims.claim(`static/${asset.name}`));
      }
    }
  }
}

function folderId(folder: string): string {
  return `folder:${folder.replaceAll(' ', '_')}`;
}
