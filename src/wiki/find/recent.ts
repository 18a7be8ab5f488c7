import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { Action } from '../../catalog/tables/History.js';
import { fullNameOf } from '../../links/claims.js';
import { withoutSlashes } from '../../links/paths.js';
import { commitOf, daysAgo, type Commit } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** A commit, with the first few pages and uploads that it changed. */
export interface Change extends Commit {
  readonly files: readonly {
    readonly name: string;
    readonly title: string | undefined;
    readonly action: Action;
  }[];
  /** How many more it changed. */
  readonly others: number;
}

/** Which changes are wanted. By default, all. */
export interface Span extends Window {
  readonly days?: number | undefined;
  readonly hideMinor?: boolean | undefined;
  /** Any part of the name. */
  readonly author?: string | undefined;
  readonly folder?: string | undefined;
  /** The first and the last day, in UTC, as in `2026-12-31`. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

/** What has changed, newest first, however it came in. */
export async function recentChanges(wiki: Wiki, span: Span): Promise<Paged<Change>> {
  const filter = {
    since: Math.max(daysAgo(span.days), span.from ? Date.parse(span.from) / 1000 : 0),
    until: span.to ? Date.parse(`${span.to}T23:59:59Z`) / 1000 : Number.MAX_SAFE_INTEGER,
    withMinor: !span.hideMinor,
    author: span.author?.trim() ?? '',
    folder: withoutSlashes(span.folder?.trim() ?? ''),
  };
  return mapPaged((await wiki.tables()).activity.recent(filter, span), (record) => ({
    ...commitOf(record),
    files: record.files.map((file) => ({
      name: fullNameOf(file),
      title: file.title ?? undefined,
      action: file.action,
    })),
    others: record.fileCount - record.files.length,
  }));
}
