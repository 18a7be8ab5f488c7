import nunjucks from 'nunjucks';
import { isFolderPage } from '../links/claims.js';
import { isImage, uploadFolder } from '../links/endings.js';
import { caseKey } from '../links/keys.js';
import { folderOf, leafOf } from '../links/paths.js';
import { uploadText, type Format } from '../markup/index.js';
import { counted } from '../text/counted.js';
import type { DiffLine, Piece } from '../text/diff.js';
import { escapeHtml } from '../text/escape.js';
import type { Branch } from '../wiki/tree/entries.js';
import { treeItems, type TreeHrefs } from './tree.js';

interface Titled {
  readonly name: string;
  readonly title?: string | undefined;
}

const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** How many names can be taken in without letters to guide the eye. */
const shortList = 40;
const units = ['KiB', 'MiB', 'GiB'];

/** What templates can apply to a value, as in `{{ page.date | time }}`. */
export const filters = {
  /** A moment, in UTC, so that it reads the same on every machine. */
  time(date: Date): nunjucks.runtime.SafeString {
    const iso = date.toISOString();
    return new nunjucks.runtime.SafeString(
      `<time datetime="${iso}">${day(date)}, ${iso.slice(11, 16)} UTC</time>`,
    );
  },

  day,

  /** Pieces of text, with the marked ones inside a tag. */
  marked(pieces: readonly Piece[], tag: string): nunjucks.runtime.SafeString {
    const html = pieces.map(({ text, marked }) =>
      marked ? `<${tag}>${escapeHtml(text)}</${tag}>` : escapeHtml(text),
    );
    return new nunjucks.runtime.SafeString(html.join(''));
  },

  /** A hunk as rows of two sides. Removed lines stand beside the lines that took their place. */
  paired(hunk: readonly DiffLine[]): { before?: DiffLine; after?: DiffLine }[] {
    const rows: { before?: DiffLine; after?: DiffLine }[] = [];
    let unpaired = 0;
    for (const line of hunk) {
      if (line.kind === 'same') unpaired = rows.push({ before: line, after: line });
      else if (line.kind === 'removed') rows.push({ before: line });
      else (rows[unpaired++] ??= {}).after = line;
    }
    return rows;
  },

  /** The wiki text that shows an upload, or links to it. */
  embedding(name: string, format: Format): string {
    return uploadText(name.slice(uploadFolder.length), { name: '', format });
  },

  /** Whether a browser shows a file of this name as a picture. */
  isImage,

  /** Whether text holds the one character that HTML cannot carry. */
  hasNul(text: string | undefined): boolean {
    return text?.includes('\0') === true;
  },

  /** The start of a commit's hash. */
  short(hash: string): string {
    return hash.slice(0, 7);
  },

  /** A size in bytes. */
  bytes(size: number): string {
    const power = Math.min(Math.floor(Math.log2(size) / 10), units.length);
    if (power < 1) return counted(size, 'byte');
    const scaled = size / 1024 ** power;
    return `${scaled.toFixed(scaled < 10 ? 1 : 0)} ${units[power - 1] ?? ''}`;
  },

  counted,

  /** What a revision did, as a participle. */
  done(action: string): string {
    return action === 'move' ? 'renamed' : action.replace(/e?$/, 'ed');
  },

  /** Pages in order of what they are shown as, in runs that start with the same letter. A short list stays whole. */
  byInitial<T extends Titled>(byName: readonly T[]): { initial: string; pages: T[] }[] {
    const runs: { initial: string; pages: T[] }[] = [];
    const pages = byName.some(({ title }) => title) ? byName.toSorted(byLabel) : byName;
    for (const page of pages) {
      const initial = /^\p{LC}/u.exec(label(page))?.[0].toUpperCase() ?? '#';
      if (runs.at(-1)?.initial !== initial) runs.push({ initial, pages: [] });
      runs.at(-1)?.pages.push(page);
    }
    return pages.length > shortList && runs.length > 1
      ? runs
      : [{ initial: '', pages: [...pages] }];
  },

  /** The folders above a name, outermost first. */
  folders(name: string): { name: string; path: string }[] {
    const parts = name.split('/').slice(0, -1);
    return parts.map((part, at) => ({ name: part, path: parts.slice(0, at + 1).join('/') }));
  },

  /** The items of the page tree. */
  tree(branch: Branch, hrefs: TreeHrefs): nunjucks.runtime.SafeString {
    return new nunjucks.runtime.SafeString(treeItems(branch, hrefs));
  },

  /** A name without its folders. */
  leaf: leafOf,

  /** The folder that holds a page's sub-pages. */
  ownFolder(name: string): string {
    return isFolderPage(name) ? folderOf(name) : name;
  },

  label,
};

/** A date, without its time. */
function day(date: Date): string {
  return `${date.getUTCDate()} ${months[date.getUTCMonth()] ?? ''} ${date.getUTCFullYear()}`;
}

/** What a page is shown as in its folder. */
function label({ name, title }: Titled): string {
  return title ?? leafOf(name);
}

function byLabel(one: Titled, other: Titled): number {
  return caseKey(label(one)) < caseKey(label(other)) ? -1 : 1;
}
