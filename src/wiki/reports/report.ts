import { pagedByOffset, type Window } from '../../catalog/paging.js';
import { formatOf } from '../../links/endings.js';
import type { Format, LinkingPage } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import type { Note } from '../edit/note.js';
import { OpenPage } from '../edit/OpenPage.js';
import { asLines } from '../edit/quick-edit.js';
import { createPage } from '../edit/save.js';
import { searchNames, searchText } from '../find/search.js';
import { resolveFile } from '../look-up.js';
import { checkPageSize } from '../page-bytes.js';
import { preview } from '../read/preview.js';
import type { Wiki } from '../Wiki.js';
import { Composer } from './Composer.js';
import { contents, keywordIndex, trailMap } from './from-markers.js';

/** Which report to make. */
export interface ReportRequest {
  /** `names` and `search` are the two ways of the simple report. */
  readonly kind: 'names' | 'search' | 'contents' | 'keywords' | 'trail';
  /** A part of a name, a search text, or the name of a marker. */
  readonly q: string;
  /** Sorts a trail map downwards. */
  readonly descending?: boolean | undefined;
}

/** Where a report is written. */
export interface ReportTarget extends Note {
  readonly page: string;
  readonly mode: 'create' | 'overwrite' | 'append';
  /** Of a new page. */
  readonly format?: Format | undefined;
}

/** A report's entries as wiki text, and what it could not use. */
export interface Report {
  readonly entries: readonly string[];
  readonly problems: readonly { readonly page: string; readonly problem: string }[];
  /** Whether more pages match than a report takes. */
  readonly cut: boolean;
}

const maxPages = 5000;
const fromMarkers = { contents, keywords: keywordIndex, trail: trailMap };

/** A stretch of a report, to be shown at once. */
export async function showReport(
  wiki: Wiki,
  request: ReportRequest & Window,
): Promise<Report & { text: string; html: string; next: string | undefined }> {
  const page = { name: '', format: 'pwp' } as const;
  const report = await compose(wiki, request, page);
  const { items, next } = pagedByOffset(request, ({ offset, limit }) =>
    report.entries.slice(offset, offset + limit),
  );
  const text = new Composer(page).continued(items.join(''));
  return { ...report, text, html: (await preview(wiki, { ...page, text })).html, next };
}

/** Writes a report into an ordinary page, as one commit. */
export function writeReport(wiki: Wiki, request: ReportRequest & ReportTarget): Promise<string> {
  const { page: name, mode } = request;
  return wiki.write(async (write) => {
    const file = mode === 'create' ? undefined : write.tables.files.named('page', name);
    const format = file ? formatOf(file.path) : (request.format ?? 'pwp');
    const text = (await compose(wiki, request, { name, format })).entries.join('');
    if (text === '') {
      throw new Refusal('bad_request', 'The report is empty, so nothing was written.');
    }
    checkPageSize(wiki.settings, text);
    if (!file) return (await createPage(write, { ...request, name, text, format })).name;

    const page = await OpenPage.read(wiki, write, file);
    const kept = mode === 'append' && page.text !== '' ? `${asLines(page.text)}\n` : '';
    await page.commit(kept + text, request);
    return page.name;
  });
}

async function compose(wiki: Wiki, request: ReportRequest, page: LinkingPage): Promise<Report> {
  const { kind, q } = request;
  const composer = new Composer(page);
  const collator = new Intl.Collator(wiki.settings.language, { numeric: true });
  if (kind === 'names' || kind === 'search') {
    const { items, next } = await (kind === 'names' ? searchNames : searchText)(wiki, q, {
      limit: maxPages,
    });
    const names = items.map(({ name }) => name).sort(collator.compare);
    const entries = names.map((name) => composer.item(composer.link(name)));
    return { entries, problems: [], cut: next !== undefined };
  }

  const tables = await wiki.tables();
  const markers = tables.links.markers(q.trim(), maxPages + 1);
  const problems: Report['problems'][number][] = [];
  const complain = (name: string, problem: string): void =>
    void problems.push({ page: name, problem });
  const pages = markers.slice(0, maxPages).flatMap(({ page: { name }, fields }) => {
    if (!fields) complain(name, 'has a malformed marker: its line lacks the closing %%');
    return fields ? { name, fields } : [];
  });
  const direction = kind === 'trail' && request.descending ? -1 : 1;
  const entries = fromMarkers[kind]({
    pages,
    composer,
    complain,
    compare: (a, b) => direction * collator.compare(a, b),
    resolve: (name) => resolveFile(tables, { kind: 'page', name })?.name,
  });
  return { entries, problems, cut: markers.length > maxPages };
}
