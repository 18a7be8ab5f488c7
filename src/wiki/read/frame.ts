import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Settings } from '../../config/settings.js';
import type { Source } from '../../markup/index.js';
import { sourceOf } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** The HTML of the pages that stand round every page. */
export interface Frame {
  readonly sidebar: string | undefined;
  readonly pageFooter: string | undefined;
}

/** Turns a page into HTML. */
export type Renderer = (source: Source, settings: Settings) => Promise<string>;

/** The sidebar's page and the footer's, where the wiki has them. */
export function framePagesIn({ files }: Tables): (FileRecord | undefined)[] {
  return ['_Sidebar', '_Footer'].map((name) => files.named('page', name));
}

/** The frame as of HEAD. */
export function frameOf(wiki: Wiki): Promise<Frame> {
  return wiki.cached(wiki.cache.frames, '', async (tables) => {
    const site = new LiveSite(wiki.addresses, tables);
    const value = await renderFrame(wiki, tables, (page, settings) => site.render(page, settings));
    return { value, until: site.expires };
  });
}

/** Renders the frame. A page that is over the size limit is left out. */
export async function renderFrame(wiki: Wiki, tables: Tables, render: Renderer): Promise<Frame> {
  const parts: (string | undefined)[] = [];
  for (const page of framePagesIn(tables)) {
    const source = page && (await sourceOf(wiki, page));
    parts.push(source && (await render(source, { ...wiki.settings, toc: false })));
  }
  const [sidebar, pageFooter] = parts;
  return { sidebar, pageFooter };
}
