import type { Source } from '../markup/index.js';
import { hasCode, messageOf } from '../support/failures.js';
import type { Templates } from '../views/Templates.js';
import { ifUnreadable } from '../wiki/page-bytes.js';
import type { Content } from '../wiki/read/download.js';
import { Snapshot, type FileRecord } from '../wiki/read/Snapshot.js';
import type { Wiki } from '../wiki/Wiki.js';
import { StaticSite } from './StaticSite.js';

/** Where a site goes: a folder, or a zip. */
export interface Sink {
  /** Told of paths before they are written: first of all but a few, and later of the rest. */
  reserve(paths: readonly string[]): Promise<void>;
  write(path: string, content: Content): Promise<void>;
}

/** What an export wrote. */
export interface Published {
  readonly pages: number;
  readonly files: number;
  /** The pages that are over the size limit, and hold only a notice. */
  readonly tooLarge: readonly string[];
  /** Why other pages hold only a notice, or files are left out: a sentence for each. */
  readonly unreadable: readonly string[];
}

const readAhead = 16;

/** Writes HEAD as a finished site. Nothing in it depends on the clock or the machine. */
export function publish(
  wiki: Wiki,
  templates: Templates,
  sink: Sink,
  progress?: (done: number, total: number) => void,
): Promise<Published> {
  return Snapshot.of(wiki, async (snapshot) => {
    const site = await StaticSite.of(snapshot, wiki.settings, templates);
    const { pages, files, search } = site;
    const uploads = files.length;
    const usualAssets = site.assets.size;
    const own = [
      site.entrance,
      site.index,
      site.llms,
      site.tags ?? [],
      search.page,
      search.parts,
      ...site.assets.values(),
    ].flat();
    await sink.reserve([...own, ...[...pages, ...files].map((file) => site.pathOf(file))]);

    let done = 0;
    const write = async (path: string, content: Content | string): Promise<void> => {
      await sink.write(path, typeof content === 'string' ? Buffer.from(content) : content);
      progress?.(++done, own.length + site.assets.size - usualAssets + pages.length + files.length);
    };
    const tooLarge: string[] = [];
    const unreadable: string[] = [];
    const note =
      (file: FileRecord) =>
      (error: unknown): undefined => {
        ifUnreadable(error);
        if (hasCode(error, 'too_large')) tooLarge.push(file.name);
        else unreadable.push(messageOf(error));
      };
    for await (const [page, source] of withSources(pages, (page) =>
      snapshot.source(page).catch(note(page)),
    )) {
      await write(site.pathOf(page), await site.renderPage(page, source));
    }
    await write(site.index, await site.renderIndex());
    await write(site.llms, site.renderLlms());
    await write(site.entrance, await site.renderEntrance());
    if (site.tags !== undefined) await write(site.tags, await site.renderTags());
    await write(search.page, await site.renderSearch());
    for (const [at, path] of search.parts.entries()) await write(path, search.index.part(at));

    const extras = [...site.assets.values()].slice(usualAssets);
    await sink.reserve([...extras, ...files.slice(uploads).map((file) => site.pathOf(file))]);
    for (const [asset, path] of site.assets) await write(path, asset.content);
    let written = 0;
    for (const file of files) {
      const content = await snapshot.content(file).catch(note(file));
      if (content === undefined) continue;
      await write(site.pathOf(file), content);
      written++;
    }
    return {
      pages: pages.length,
      files: written,
      tooLarge: tooLarge.sort(),
      unreadable: unreadable.sort(),
    };
  });
}

/** Asks git for several pages at once, which saves most of the waiting for it. */
async function* withSources(
  pages: readonly FileRecord[],
  read: (page: FileRecord) => Promise<Source | undefined>,
): AsyncGenerator<[FileRecord, Source | undefined]> {
  for (let start = 0; start < pages.length; start += readAhead) {
    const batch = pages.slice(start, start + readAhead);
    yield* await Promise.all(
      batch.map(async (page): Promise<[FileRecord, Source | undefined]> => [
        page,
        await read(page),
      ]),
    );
  }
}
