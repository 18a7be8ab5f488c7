import type { Tables } from '../../catalog/tables/Tables.js';
import type { LinkingPage } from '../../markup/index.js';
import { resolveFile } from '../look-up.js';
import { namesMatching } from '../search/search.js';
import { naturalOrder } from '../tree/Levels.js';
import type { ReportRequest } from './block.js';
import { Composer } from './Composer.js';
import { contents, keywordIndex, trailMap, type Entry } from './from-markers.js';

/** A report's entries, and what it could not use. */
export interface Report {
  readonly entries: readonly Entry[];
  readonly problems: readonly { readonly page: string; readonly problem: string }[];
  /** Whether more pages match than a report takes. */
  readonly cut: boolean;
}

const maxPages = 20_000;
const fromMarkers = { contents, keywords: keywordIndex, trail: trailMap };

/** Makes a report for a page, which is not itself listed. */
export function compose(
  tables: Tables,
  request: ReportRequest,
  page: LinkingPage,
  language: string,
): Report {
  const { kind, only } = request;
  const q = request.q.trim();
  const composer = new Composer(page);
  const collator = naturalOrder(language);
  const compare = request.descending
    ? (a: string, b: string) => collator.compare(b, a)
    : collator.compare;
  if (kind === 'names' || kind === 'search') {
    const found = namesMatching(tables, q, {
      only,
      namesOnly: kind === 'names',
      limit: maxPages + 1,
    });
    const names = found.slice(0, maxPages).filter((name) => name !== page.name);
    const entries = names.sort(compare).map((name) => () => composer.item(composer.link(name)));
    return { entries, problems: [], cut: found.length > maxPages };
  }

  const markers = tables.links.markers(q, maxPages + 1);
  const problems: Report['problems'][number][] = [];
  // Among all markers, most are meant for another report.
  const complain = (name: string, problem: string): void => {
    if (q !== '') problems.push({ page: name, problem });
  };
  const pages = markers.slice(0, maxPages).flatMap(({ name, fields }) => {
    if (!fields) complain(name, 'has a malformed marker: its line lacks the closing %%');
    return fields ? { name, fields } : [];
  });
  if (request.descending) pages.reverse();
  const names = new Set(pages.map(({ name }) => name));
  const resolve = (name: string): string | undefined =>
    names.has(name) ? name : resolveFile(tables, { kind: 'page', name })?.name;
  const entries = fromMarkers[kind]({ pages, composer, complain, compare, resolve });
  return { entries, problems, cut: markers.length > maxPages };
}

/** A run of entries as wiki text. */
export function textOfEntries(entries: readonly Entry[]): string {
  return entries
    .map((entry, at) => entry({ isFirst: at === 0, isLast: at === entries.length - 1 }))
    .join('');
}
