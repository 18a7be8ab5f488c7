import { pagedByOffset, type Window } from '../../catalog/paging.js';
import type { Oid } from '../../git/types.js';
import { formatOf, type Format } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { asLines } from '../../text/text-file.js';
import { CommitCache } from '../CommitCache.js';
import { formatAsked } from '../edit/new-page.js';
import type { Note } from '../edit/note.js';
import { OpenPage } from '../edit/OpenPage.js';
import { createPage } from '../edit/save.js';
import { existingPage } from '../look-up.js';
import { checkPageSize } from '../page-bytes.js';
import { preview } from '../read/preview.js';
import type { Wiki } from '../Wiki.js';
import { asBlock, blocksIn, type ReportRequest } from './block.js';
import { compose, textOfEntries, type Report } from './compose.js';
import { Composer } from './Composer.js';

/** Where a report is written. */
export interface ReportTarget extends Note {
  readonly page: string;
  readonly mode: 'create' | 'overwrite' | 'append';
  /** Of a new page. */
  readonly format?: Format | undefined;
}

/** Each costs a walk through the catalog, in the write queue. */
const mostInPage = 20;

/** An entry is a function with a name or two. */
const reportCache = (): CommitCache<Report> =>
  new CommitCache(({ entries, problems }) => 200 * (entries.length + problems.length));

/** A stretch of a report, to be shown at once. */
export async function showReport(
  wiki: Wiki,
  request: ReportRequest & Window,
): Promise<Report & { text: string; html: string; next: string | undefined }> {
  const page = { name: '', format: 'pwp' } as const;
  const { kind, q, only, descending } = request;
  const report = await wiki.cached(
    reportCache,
    JSON.stringify([kind, q, only, descending]),
    (tables) =>
      Promise.resolve({
        value: compose(tables, request, page, wiki.settings.language),
        until: Infinity,
      }),
  );
  const { items, next } = pagedByOffset(request, ({ offset, limit }) =>
    report.entries.slice(offset, offset + limit),
  );
  const text = new Composer(page).continued(textOfEntries(items));
  return { ...report, text, html: (await preview(wiki, { ...page, text })).html, next };
}

/** Writes a report into an ordinary page, as one commit. */
export function writeReport(wiki: Wiki, request: ReportRequest & ReportTarget): Promise<string> {
  const { page: name, mode } = request;
  return wiki.write(async (write) => {
    wiki.rights.demand('write', name);
    const file = mode === 'create' ? undefined : write.tables.files.named('page', name);
    const format = file ? formatOf(file.path) : formatAsked(wiki, request);
    const { entries } = compose(
      write.tablesFor(name),
      request,
      { name, format },
      wiki.settings.language,
    );
    if (entries.length === 0) {
      throw new Refusal('bad_request', 'The report is empty, so nothing was written.');
    }
    const text = asBlock(textOfEntries(entries), request, format);
    checkPageSize(wiki.settings, text);
    if (!file) return (await createPage(write, { ...request, name, text, format })).name;

    const page = await OpenPage.read(wiki, write, file);
    const kept = mode === 'append' && page.text !== '' ? `${asLines(page.text)}\n` : '';
    await page.commit(kept + text, request);
    return page.name;
  });
}

/** Makes the reports in a page anew, and leaves the text round them alone. */
export function refreshReports(
  wiki: Wiki,
  request: Note & { name: string },
): Promise<{ revision: Oid; changed: boolean }> {
  return wiki.write(async (write) => {
    const page = await OpenPage.read(wiki, write, existingPage(write.tables, request.name));
    const blocks = blocksIn(page.text);
    if (blocks.length === 0 || blocks.length > mostInPage) {
      const problem = blocks.length === 0 ? 'no report' : `over ${mostInPage} reports`;
      throw new Refusal(
        'bad_request',
        `"${page.name}" holds ${problem}, so nothing was refreshed.`,
      );
    }
    const text = blocks.reduceRight((whole, block) => {
      const { entries } = compose(
        write.tablesFor(page.name),
        block.request,
        page,
        wiki.settings.language,
      );
      return whole.slice(0, block.start) + textOfEntries(entries) + whole.slice(block.end);
    }, page.text);
    const summary = request.summary ?? `Refresh the report in ${page.name}`;
    return {
      revision: await page.commit(text, { ...request, summary }),
      changed: text !== page.text,
    };
  });
}
