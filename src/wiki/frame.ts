import { formatOf } from '../catalog/names.js';
import { render } from '../markup/index.js';
import { LiveSite } from './LiveSite.js';
import { maxPageBytes, readPageText } from './page-bytes.js';
import type { Wiki } from './Wiki.js';

/** The HTML of the pages `_Sidebar` and `_Footer`, which stand round every page. */
export interface Frame {
  readonly sidebar: string | undefined;
  readonly pageFooter: string | undefined;
}

/** The frame as of HEAD. */
export function frameOf(wiki: Wiki): Promise<Frame> {
  return wiki.cached(wiki.cache.frames, '', async () => {
    const tables = await wiki.tables();
    const site = new LiveSite(wiki.addresses, tables);
    const around = async (name: string): Promise<string | undefined> => {
      const file = tables.files.named('page', name);
      if (!file || file.size > maxPageBytes(wiki.settings)) return undefined;
      const text = await readPageText(wiki, file.path, file.blob);
      return render(
        { name, format: formatOf(file.path), text },
        { ...wiki.settings, toc: false },
        site,
      );
    };
    const value = { sidebar: await around('_Sidebar'), pageFooter: await around('_Footer') };
    return { value, until: site.expires };
  });
}
