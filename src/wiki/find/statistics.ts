import type { Tables } from '../../catalog/tables/Tables.js';
import { daysAgo } from '../revisions.js';

/** How many pages and uploads fall into one class. */
export interface Band {
  readonly label: string;
  readonly pages: number;
  readonly uploads: number;
}

/** Pages and uploads by size and by age, and the commonest types of upload. */
export interface Statistics {
  readonly bySize: readonly Band[];
  readonly byAge: readonly Band[];
  readonly uploadTypes: ReturnType<Tables['statistics']['uploadTypes']>;
}

const [kibibyte, all] = [1024, Number.MAX_SAFE_INTEGER];

/** Each class ends before its bound: in bytes, and in days. */
const sizes = {
  'Under 1 KiB': kibibyte,
  '1 to 10 KiB': 10 * kibibyte,
  '10 to 100 KiB': 100 * kibibyte,
  '100 KiB to 1 MiB': kibibyte ** 2,
  '1 MiB and more': all,
};
const ages = {
  'Over a year ago': 365,
  'In the last year': 30,
  'In the last 30 days': 7,
  'In the last week': 1,
};

/** Counts them. */
export function statisticsOf({ statistics }: Tables): Statistics {
  const bands = (column: 'size' | 'date', bounds: Record<string, number>): Band[] => {
    const [pages = [], uploads = []] = (['page', 'upload'] as const).map((kind) =>
      statistics
        .countsBelow(kind, column, Object.values(bounds))
        .map((sum, at, sums) => sum - (sums[at - 1] ?? 0)),
    );
    return Object.keys(bounds).map((label, at) => ({
      label,
      pages: pages[at] ?? 0,
      uploads: uploads[at] ?? 0,
    }));
  };
  const dates = Object.fromEntries(
    Object.entries(ages).map(([label, days]) => [label, daysAgo(days)]),
  );
  return {
    bySize: bands('size', sizes),
    byAge: bands('date', { ...dates, 'In the last day': all }).reverse(),
    uploadTypes: statistics.uploadTypes(10),
  };
}
