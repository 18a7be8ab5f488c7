import type { Settings } from '../config/settings.js';
import { run } from '../jobs/run.js';
import type { Source } from '../markup/index.js';
import type { Asset } from '../views/Assets.js';
import type { Templates } from '../views/Templates.js';
import { encodeName } from '../wiki/Addresses.js';
import { byFolder } from '../wiki/find/listing.js';
import type { FileRecord, Snapshot } from '../wiki/read/Snapshot.js';
import { SitePaths } from './SitePaths.js';

/** Where each thing of one commit goes in an exported site, and what its pages look like there. */
export class StaticSite {
  /** It leads to the start page, so a page named `index` gets another file. */
  readonly entrance: string;
  readonly index: string;
  readonly pages: readonly FileRecord[];
  readonly assets: ReadonlyMap<Asset, string>;
  /** The uploads, and the other files that the pages rendered so far refer to. */
  readonly files: FileRecord[];
  readonly #snapshot: Snapshot;
  readonly #settings: Settings;
  readonly #templates: Templates;
  readonly #claims = new SitePaths();
  readonly #paths: Map<string, string>;
  /** Fewer than have a path, since the job for a large page asks about files that it will not link to. */
  readonly #included: Set<string>;
  /** By the way up to the root, on which their links depend. */
  readonly #frames = new Map<string, object>();

  constructor(snapshot: Snapshot, settings: Settings, templates: Templates) {
    this.#snapshot = snapshot;
    this.#settings = settings;
    this.#templates = templates;
    this.pages = snapshot.all('page');
    this.files = [...snapshot.all('upload')];

    this.entrance = this.#claims.claim('index.html');
    const wishes = [...this.files, ...this.pages].map(
      (file) => [file.path, this.#wishOf(file)] as const,
    );
    this.#paths = this.#claims.claimAll(new Map(wishes));
    this.#included = new Set(this.#paths.keys());
    this.index = this.#claims.claim('pages.html');
    this.assets = this.#claims.claimAll(
      new Map(templates.assets.forExport.map((asset) => [asset, `static/${asset.name}`])),
    );
  }

  /** Where a file goes. */
  pathOf(file: FileRecord): string {
    const path = this.#paths.get(file.path) ?? this.#claims.claim(this.#wishOf(file));
    this.#paths.set(file.path, path);
    return path;
  }

  /** A page's file. With no source, it says that the page is too large. */
  async renderPage(page: FileRecord, source: Source | undefined): Promise<string> {
    const up = '../'.repeat(this.pathOf(page).split('/').length - 1);
    const html = source && (await this.#body(source, up, this.#settings));
    return this.#view('export-page', up, {
      name: page.name,
      date: new Date(page.date * 1000),
      html,
    });
  }

  renderIndex(): Promise<string> {
    const pages = this.pages.map((page) => ({
      name: page.name,
      href: encodeName(this.pathOf(page)),
    }));
    return this.#view('export-index', '', { groups: byFolder(pages, '') });
  }

  renderEntrance(): Promise<string> {
    const start = this.#snapshot.startPage;
    return this.#view('export-entrance', '', {
      href: encodeName(start ? this.pathOf(start) : this.index),
    });
  }

  #wishOf(file: FileRecord): string {
    return file.kind === 'page' ? `${file.name}.html` : this.#snapshot.pathOf(file);
  }

  async #body(source: Source, up: string, settings: Settings): Promise<string> {
    const page = { ...source, settings, publish: settings.export };
    const { html, linked } = await run('publish', page, ({ kind, target }) => {
      const file = kind === 'page' ? this.#snapshot.page(target) : this.#snapshot.file(target);
      // A link to a page's own file leads to its HTML too: its source holds what must stay private.
      return file && { path: file.path, href: up + encodeName(this.pathOf(file)) };
    });
    for (const path of linked) {
      const file = this.#included.has(path) ? undefined : this.#snapshot.file(path);
      this.#included.add(path);
      if (file) this.files.push(file);
    }
    return html;
  }

  async #view(view: string, up: string, data: object): Promise<string> {
    const frame = this.#frames.get(up) ?? (await this.#frame(up));
    this.#frames.set(up, frame);
    return this.#templates.render(`views/${view}`, { ...frame, view, ...data });
  }

  async #frame(up: string): Promise<object> {
    const { assets } = this.#templates;
    const pathOfAsset = (name: string): string =>
      [...this.assets].find(([asset]) => asset.name === name)?.[1] ?? '';
    return {
      isExport: true,
      settings: this.#settings,
      assets,
      ...(await this.#snapshot.frame((source, settings) => this.#body(source, up, settings))),
      url: (route: string) => up + encodeName(route === 'pages' ? this.index : this.entrance),
      asset: (name: string) => up + encodeName(pathOfAsset(name)),
    };
  }
}
