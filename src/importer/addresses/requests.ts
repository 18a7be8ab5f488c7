// The requests of PWP 1.5, by their `iRequest`. Each leads to a screen that only shows something, be
// it a form, since in PWP a mere GET could change the wiki.
import type { OldRequest } from './OldRequest.js';

/** The address that a request leads to now. */
type Lead = (request: OldRequest) => string;

const list =
  (route: string): Lead =>
  (old) =>
    old.to(route);

/** A screen about the page, the upload, or whichever of the two has the name in `iPage`. */
const about =
  (kind: 'page' | 'upload' | 'either', route: string, otherwise: string): Lead =>
  (old) => {
    const name = old.subject(kind, 'iPage', { followsRenames: route !== 'wiki' });
    return name === undefined ? old.to(otherwise) : old.to(route, name);
  };

const search =
  (parameter: string, { go = false } = {}): Lead =>
  (old) =>
    old.to('search', '', { q: old.get(parameter), go });

const reportForm =
  (kind: string): Lead =>
  (old) =>
    old.to('reports', '', { kind });

const report =
  (kind: string, parameter: string): Lead =>
  (old) => {
    const q = old.get(parameter);
    const descending = old.get('iSort') === '1';
    const page = old.subject('page', 'iReport', { followsRenames: true });
    // An empty name lists everything, and no name shows only the form.
    return old.to('reports', '', { kind, q, descending, page }) + (q === undefined ? '&q=' : '');
  };

const revision: Lead = (old) => {
  const { name, rev } = old.revision('iRevision');
  if (name === undefined) return old.to('recent');
  return rev === undefined ? old.to('history', name) : old.to('wiki', name, { rev });
};

const diff: Lead = (old) => {
  const [before, after] = [old.revision('iDiffOld'), old.revision('iDiffNew')];
  const name = before.name ?? after.name;
  return name === undefined
    ? old.to('recent')
    : old.to('diff', name, { from: before.rev, to: after.rev });
};

const trashEntry: Lead = (old) => {
  const { name, rev } = old.erased('iTrashPage');
  if (name === undefined) return old.to('trash');
  return rev === undefined ? old.to('history', name) : old.to('wiki', name, { rev });
};

const table: readonly (readonly [Lead, ...requests: string[]])[] = [
  [about('page', 'wiki', ''), 'wiki/ViewPage'],
  [
    about('page', 'edit', 'new'),
    'wiki/EditPage',
    'wiki/CreatePage',
    'wiki/SavePage',
    'wiki/RemoveLock',
  ],
  [about('page', 'quickedit', ''), 'wiki/QuickEditPage'],
  [about('page', 'rename', 'pages'), 'wiki/RenameForm', 'wiki/RenameResult'],
  [about('page', 'copy', 'pages'), 'wiki/CopyForm', 'wiki/CopyResult'],
  [about('page', 'erase', 'pages'), 'wiki/DeletePage'],

  [list('files'), 'upload/UploadList'],
  [about('upload', 'rename', 'files'), 'upload/RenameForm'],
  [about('upload', 'erase', 'files'), 'upload/DeleteUpload'],

  [about('either', 'history', 'recent'), 'history/HistoryList'],
  [
    (old) => {
      const { name } = old.revision('iRevision');
      return old.to(name === undefined ? 'recent' : 'history', name);
    },
    'history/ReActivate',
  ],
  [revision, 'history/ViewHistory'],
  [diff, 'history/ViewDiff'],

  [about('page', 'backlinks', 'pages'), 'navigation/BackLinks'],
  [about('upload', 'backlinks', 'files'), 'navigation/FileLinks'],
  [list('pages'), 'navigation/ViewIndex'],
  [
    (old) => old.to('recent', '', { days: old.number('iAge', 1, 36_500) }),
    'navigation/ViewRecentChanges',
  ],
  [search('iSearch', { go: true }), 'navigation/FileSearchResult'],
  [search('iSearchText'), 'navigation/FullTextSearchForm', 'navigation/FullTextSearchResult'],

  [reportForm('names'), 'navigation/ReportSearchForm'],
  [reportForm('contents'), 'navigation/ReportTOCForm'],
  [reportForm('keywords'), 'navigation/ReportIndexForm'],
  [reportForm('trail'), 'navigation/ReportTrailmapForm'],
  [report('names', 'iSearch'), 'navigation/ReportNameResult'],
  [report('search', 'iSearch'), 'navigation/ReportTextResult'],
  [report('contents', 'iName'), 'navigation/ReportTOCResult'],
  [report('keywords', 'iName'), 'navigation/ReportIndexResult'],
  [report('trail', 'iName'), 'navigation/ReportTrailMapResult'],

  [list('trash'), 'trash/TrashList', 'extra/DeleteTrash'],
  [trashEntry, 'trash/ViewTrash', 'trash/ReActivate'],

  [
    (old) => old.to('calendar', '', { year: old.number('iYear', 1600, 9998) }),
    'extra/CreateCalendar',
  ],
  [list('status'), 'extra/ViewStatistics', 'etc/Status'],
  [list('settings'), 'extra/EditConfig'],
  [list('export'), 'static/ExportPages', 'static/ExportFiles', 'static/ClearStatic'],
];

// On Windows, PWP found a request in any case.
const leads = new Map(
  table.flatMap(([lead, ...requests]) =>
    requests.map((name) => [name.toLowerCase(), lead] as const),
  ),
);

/** Where a request leads, if PWP had one of that name. Without a name, it showed a page. */
export function addressFor(request: OldRequest): string | undefined {
  return leads.get((request.get('iRequest') ?? 'wiki/ViewPage').toLowerCase())?.(request);
}
