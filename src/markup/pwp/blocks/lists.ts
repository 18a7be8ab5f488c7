import { listItem } from '../../content/task.js';
import type { Fragment } from '../../source/Fragment.js';
import { element, type Element, type Node } from '../../tree.js';
import { parseInline } from '../inline/inline.js';
import { indexOutsideLinks } from '../inline/link-syntax.js';
import type { Page } from '../page.js';
import type { LineReader } from './LineReader.js';

/** An item's depth is the number of its markers, and its type is the last one's. */
export const listMarkers = /^[*#;]{1,3}/;

interface OpenList {
  depth: number;
  readonly list: Element;
}

/** Reads a run of list items. They make more than one list if the outermost type changes. */
export function readLists(first: Fragment, lines: LineReader, page: Page): Node[] {
  const lists: Node[] = [];
  const open: OpenList[] = [];

  for (const line of [first, ...lines.takeWhile(({ text }) => listMarkers.test(text))]) {
    const markers = listMarkers.exec(line.text)?.[0] ?? '';
    const depth = markers.length;
    const tag = markers.endsWith('*') ? 'ul' : markers.endsWith('#') ? 'ol' : 'dl';

    // The outermost list at this depth or deeper goes on, so a skipped level leaves no gap.
    const level = open.findIndex((each) => each.depth >= depth);
    let list = level < 0 ? undefined : open.splice(level)[0]?.list;
    if (list?.tag !== tag) {
      list = element(tag);
      const parent = open.at(-1);
      (parent ? lastItem(parent.list).children : lists).push(list);
    }
    open.push({ depth, list });

    const content = line.slice(depth).trim();
    if (tag === 'dl') list.children.push(...definition(content, page));
    else list.children.push(listItem(parseInline(content, page)));
  }
  return lists;
}

/** The item that takes a nested list. A term cannot, so it is given an empty definition. */
function lastItem(list: Element): Element {
  const last = list.children.at(-1);
  if (last?.kind === 'element' && last.tag !== 'dt') return last;
  const item = element('dd');
  list.children.push(item);
  return item;
}

function definition(content: Fragment, page: Page): Element[] {
  page.budget.spend('anchor');
  const colon = indexOutsideLinks(content, ':', 0);
  const term = content.slice(0, colon).trim();
  const meaning = content.slice(colon + 1).trim();
  const parts: Element[] = [];
  if (term.text !== '') parts.push(element('dt', parseInline(term, page)));
  if (meaning.text !== '' || term.text === '') {
    parts.push(element('dd', parseInline(meaning, page)));
  }
  return parts;
}
