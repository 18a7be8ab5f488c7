import type { Tables } from '../../catalog/tables/Tables.js';
import type { Settings } from '../../config/settings.js';
import { frameNames } from '../../links/claims.js';
import { caseKey } from '../../links/keys.js';
import { folderOf, foldersAbove, leafOf, within } from '../../links/paths.js';
import type { Rendered, Source } from '../../markup/index.js';
import { CommitCache } from '../CommitCache.js';
import { sourceOf } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** The HTML of the pages that stand round a page. */
export interface Frame {
  readonly sidebar: string | undefined;
  readonly pageFooter: string | undefined;
}

/** The paths of the sidebar's page and the footer's. One that there is not is `''`. */
export type FramePaths = readonly [sidebar: string, footer: string];

/** Turns a page into HTML. */
export type Renderer = (source: Source, settings: Settings) => Promise<Rendered>;

const noFrame: Frame = { sidebar: undefined, pageFooter: undefined };

const pathsCache = (): CommitCache<FramePaths> => new CommitCache(() => 0);
const frameCache = (): CommitCache<Frame> =>
  new CommitCache(({ sidebar = '', pageFooter = '' }) => sidebar.length + pageFooter.length);

/** The frame of a page: that of its own folder, or else that of the nearest folder above. */
export function framePathsFor({ files }: Tables, name: string): FramePaths {
  const keys = foldersAbove(caseKey(name)).flatMap((folder) =>
    frameNames.map((leaf) => within(folder, leaf)),
  );
  const found = files.pagesByCase(keys);
  const nearest = (leaf: string): string =>
    found.find(({ key }) => leafOf(key) === leaf)?.path ?? '';
  return [nearest(frameNames[0]), nearest(frameNames[1])];
}

/** The frame of a page or folder, as of HEAD. */
export async function frameOf(wiki: Wiki, name: string): Promise<Frame> {
  const paths = await wiki.cached(pathsCache, folderOf(name), (tables) =>
    Promise.resolve({ value: framePathsFor(tables, name), until: Infinity }),
  );
  if (paths.every((path) => path === '')) return noFrame;
  return wiki.cached(frameCache, paths.join('\0'), async (tables) => {
    const site = new LiveSite(wiki.addresses, { wiki, tables });
    const value = await renderFrame(wiki, tables, paths, (page, settings) =>
      site.render(page, settings),
    );
    return { value, until: site.expires };
  });
}

/** Renders a frame. A page that is over the size limit is left out. */
export async function renderFrame(
  wiki: Wiki,
  tables: Tables,
  paths: FramePaths,
  render: Renderer,
): Promise<Frame> {
  const parts: (string | undefined)[] = [];
  for (const path of paths) {
    const page = path === '' ? undefined : tables.files.at(path);
    const source = page && (await sourceOf(wiki, page));
    parts.push(source && (await render(source, { ...wiki.settings, toc: false })).html);
  }
  const [sidebar, pageFooter] = parts;
  return { sidebar, pageFooter };
}
