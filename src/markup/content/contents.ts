import { anchorSuffix } from '../../links/addresses.js';
import type { Anchor } from '../../links/Anchors.js';
import { escapeHtml } from '../../text/escape.js';
import { writeElement } from '../html/write.js';

const deepestLevel = 3;
const fewestHeadings = 3;

interface Entry {
  readonly heading: Anchor;
  readonly children: Entry[];
}

/** The contents list that a page gets unasked, or nothing if it has too few headings to need one. */
export function renderContents(anchors: readonly Anchor[], title?: Anchor): string {
  const headings = anchors.filter(({ level, text }) => level >= 1 && level <= deepestLevel && text);
  const sections = headings.filter((heading) => heading !== title);
  return headings.length < fewestHeadings ? '' : `${renderNavigation(sections, 'toc')}\n`;
}

/** The contents list where an author has asked for it. */
export function renderPlacedContents(anchors: readonly Anchor[]): string {
  const headings = anchors.filter(({ level, text }) => level >= 1 && text);
  return headings.length === 0 ? '' : renderNavigation(headings, 'toc placed');
}

function renderNavigation(headings: readonly Anchor[], look: string): string {
  const entries: Entry[] = [];
  for (const heading of headings) siblingsOf(heading, entries).push({ heading, children: [] });
  return writeElement('nav', { class: look, 'aria-label': 'Contents' }, renderList(entries));
}

/** A heading belongs under the latest one of a higher rank. */
function siblingsOf(heading: Anchor, entries: Entry[]): Entry[] {
  const last = entries.at(-1);
  return last && last.heading.level < heading.level ? siblingsOf(heading, last.children) : entries;
}

function renderList(entries: readonly Entry[]): string {
  if (entries.length === 0) return '';
  const items = entries.map(({ heading, children }) => {
    const link = writeElement('a', { href: anchorSuffix(heading.id) }, escapeHtml(heading.text));
    return writeElement('li', {}, link + renderList(children));
  });
  return writeElement('ul', {}, items.join(''));
}
