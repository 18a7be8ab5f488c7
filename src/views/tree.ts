// The page tree's HTML. It is no template, because the browser draws further branches with it too.
import { escapeHtml } from '../text/escape.js';
import type { Branch, TreeEntry } from '../wiki/tree/entries.js';

/** Where the tree's links lead. */
export interface TreeHrefs {
  page(name: string): string;
  /** A screen on which the folder is open. */
  folder(entry: TreeEntry): string;
  /** A list of all that is in a folder. */
  list(folder: string): string;
}

/** The addresses of a running wiki. */
export function liveHrefs(
  url: (route: string, name: string, query?: { folder: string }) => string,
): TreeHrefs {
  const list = (folder: string): string => url('pages', '', { folder });
  return { page: (name) => url('wiki', name), folder: ({ name }) => list(name), list };
}

/** The items of a branch's list, with the branches that are open in it. */
export function treeItems(
  { folder, entries, before, after, chosen }: Branch,
  hrefs: TreeHrefs,
): string {
  const gap = (count: number, from: number, words: string): string =>
    count === 0
      ? ''
      : `<li class="gap" data-from="${from}" data-count="${count}"><a href="${escapeHtml(hrefs.list(folder))}">${count} ${words}</a></li>`;
  let html = gap(before, 0, 'earlier');
  for (const entry of entries) {
    html += itemOf(entry, entry.name === chosen?.name ? chosen : undefined, hrefs);
  }
  return html + gap(after, before + entries.length, 'more');
}

function itemOf(entry: TreeEntry, chosen: Branch['chosen'], hrefs: TreeHrefs): string {
  const title = escapeHtml(entry.title);
  const href = escapeHtml(entry.page === undefined ? hrefs.folder(entry) : hrefs.page(entry.page));
  const link = `<a href="${href}"${chosen?.isCurrent ? ' aria-current="page"' : ''}>${title}</a>`;
  // Most entries are pages of their own name, which a script can read from the link.
  if (entry.page === entry.name && !entry.hasChildren) return `<li>${link}</li>`;
  const branch = chosen?.branch;
  const twist = entry.hasChildren
    ? `<a class="twist" href="${escapeHtml(hrefs.folder(entry))}" aria-expanded="${branch !== undefined}" aria-label="Pages in ${title}"></a>`
    : '';
  return `<li data-name="${escapeHtml(entry.name)}">${twist}${link}${branch ? `<ul>${treeItems(branch, hrefs)}</ul>` : ''}</li>`;
}
