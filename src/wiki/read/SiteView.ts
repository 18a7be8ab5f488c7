import type { Tables } from '../../catalog/tables/Tables.js';
import type { Answering, SiteQuestion } from '../../jobs/render.js';
import { run } from '../../jobs/run.js';
import { anchorSuffix } from '../../links/addresses.js';
import { Anchors } from '../../links/Anchors.js';
import type { Attempt } from '../../links/attempts.js';
import { isFolderPage, type Claimant, type Claims } from '../../links/claims.js';
import { ListedClaims } from '../../links/ListedClaims.js';
import { folderOf, leafOf, within } from '../../links/paths.js';
import { Resolver, type Resolution } from '../../links/Resolver.js';
import { includeLimits } from '../../markup/index.js';
import { renamedTo } from '../look-up.js';
import { sourceOf } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type * as Markup from '../../markup/index.js';

/** How the running wiki, or an export of it, writes its addresses. */
export interface Hrefs {
  file(file: Claimant): string;
  /** The list of the pages in a folder. */
  list(folder: string): string;
  tag(name: string): string;
  /** Where something can be made that does not exist. */
  missing(wanted: Attempt): string | undefined;
  /** Whether links to what changed at this second are to carry a mark. */
  isRecent(date: number): boolean;
}

/** A wiki at one commit. */
export interface Contents {
  readonly wiki: Wiki;
  readonly tables: Tables;
  /** Where the tables are behind: the names and pages that stand in for theirs. */
  readonly ahead?: {
    readonly claims: Claims;
    read(path: string): Promise<Markup.Source | undefined>;
  };
}

const mostSubpages = 500;

/** The wiki as one rendering sees it. Without contents, it is a wiki in which nothing exists. */
export class SiteView implements Answering {
  readonly #hrefs: Hrefs;
  readonly #contents: Contents | undefined;
  readonly #resolver: Resolver;
  readonly #anchors = new Map<string, Anchors>();

  constructor(hrefs: Hrefs, contents: Contents | undefined) {
    this.#hrefs = hrefs;
    this.#contents = contents;
    const claims = contents?.ahead?.claims ?? contents?.tables.claims() ?? new ListedClaims([]);
    this.#resolver = new Resolver(claims, contents?.wiki.settings.basePath);
  }

  /** Renders a page. Which others it includes shows only then, so it may take several turns. */
  async render(
    { name, format, flavour, text }: Markup.Source,
    settings: Markup.MarkupSettings,
    publish?: Markup.PublishOptions,
  ): Promise<Markup.Rendered> {
    const included = new Map<string, Markup.Source | undefined>();
    const page = { name, format, flavour, text, settings, publish, included };
    const answer = ([method, given]: SiteQuestion): unknown => this[method](given as never);
    const job = (): ReturnType<typeof run<'render'>> => run('render', page, answer);
    for (let room = includeLimits.characters; ;) {
      const { rendered, lacking } = await (this.#contents?.tables.together(job) ?? job());
      if (lacking.size === 0) return rendered;
      for (const path of lacking) {
        const source = await this.#read(path, room);
        included.set(path, source);
        room -= source?.text.length ?? 0;
      }
    }
  }

  expect(texts: readonly string[]): void {
    this.#resolver.expect(texts);
  }

  find({ readings, from }: Markup.Sought): Markup.Destination {
    const direct = this.#resolver.resolve(readings, from);
    const to =
      (direct.kind === 'missing' ? this.#redirected({ readings, from }) : undefined) ?? direct;
    if (to.kind === 'screen') return to;
    if (to.kind === 'missing') {
      return { kind: 'missing', href: to.wanted && this.#hrefs.missing(to.wanted) };
    }
    const { reading } = to;
    if (to.kind === 'list') {
      return {
        kind: 'found',
        reading,
        href: this.#hrefs.list(to.folder),
        recent: false,
        page: undefined,
      };
    }
    const { file } = to;
    const page = file.kind === 'page' ? file.path : undefined;
    const typed = readings[reading]?.anchor;
    const id = page === undefined || typed === undefined ? undefined : this.#idOn(page, typed);
    const href = this.#hrefs.file(file) + anchorSuffix(id ?? typed);
    return { kind: 'found', reading, href, recent: this.#hrefs.isRecent(file.date), page };
  }

  subpages(name: string): Markup.Subpage[] {
    const files = this.#contents?.tables.files;
    if (!files) return [];
    const folder = isFolderPage(name) ? folderOf(name) : name;
    const pages = files.directlyIn(folder, mostSubpages).filter((page) => page.name !== name);
    const lists: Markup.Subpage[] = [];
    for (const { name: leaf } of files.subfolders(folder, mostSubpages)) {
      const own = this.#resolver.named('page', within(folder, leaf));
      const page = own?.by === 'folder' ? files.at(own.path) : undefined;
      const href = page ? this.#hrefs.file(page) : this.#hrefs.list(within(folder, leaf));
      if (page || !own) lists.push({ href, label: page?.title ?? leaf });
    }
    return pages
      .map((page) => ({ href: this.#hrefs.file(page), label: page.title ?? leafOf(page.name) }))
      .concat(lists);
  }

  tagHref(tag: string): string {
    return this.#hrefs.tag(tag);
  }

  /** Under rules, a rename cannot rewrite every page. So there, links follow it as addresses do. */
  #redirected({ readings, from }: Markup.Sought): Resolution | undefined {
    if (!this.#contents || this.#contents.wiki.store.rules.areUniform) return undefined;
    const { tables } = this.#contents;
    const was = new Resolver(tables.formerClaims()).resolve(readings, from);
    if (was.kind !== 'file') return undefined;
    const now = renamedTo(tables, was.file);
    const file = now && tables.files.named(now.kind, now.name);
    return file && { ...was, file: { ...was.file, ...file } };
  }

  #idOn(path: string, typed: string): string | undefined {
    const anchors =
      this.#anchors.get(path) ?? new Anchors(this.#contents?.tables.files.anchorsOf(path) ?? []);
    this.#anchors.set(path, anchors);
    return anchors.find(typed)?.id;
  }

  async #read(path: string, room: number): Promise<Markup.Source | undefined> {
    if (!this.#contents) return undefined;
    const { wiki, tables, ahead } = this.#contents;
    if (ahead) {
      const source = await ahead.read(path);
      return source && source.text.length <= room ? source : undefined;
    }
    const file = tables.files.at(path);
    return file && file.size <= room ? sourceOf(wiki, file) : undefined;
  }
}
