/** Callouts and tabs: any blocks, between a line that opens the box and one that closes it. */

import { callout, foldOf } from '../../content/callout.js';
import { tab, tabSet } from '../../content/tabs.js';
import type { Fragment } from '../../source/Fragment.js';
import { testAt } from '../../source/offsets.js';
import { element, type Node } from '../../tree.js';
import { parseInline } from '../inline/inline.js';
import type { Page } from '../page.js';
import { isBlank, type LineReader } from './LineReader.js';

/** How many boxes may be open at once. */
const maxDepth = 8;

/** `{{callout:tip|Why}}`, where a `-` or `+` after the type folds it; and `{{tab:Linux}}`. */
const opener = /^\{\{(?:callout:\s?([a-z]{1,30})([-+]?)\s?(?:\||(?=\}\}))|tab:)(.*)\}\}[ \t]*$/di;
const closers = { callout: '{{/callout}}', tab: '{{/tab}}' };
const lineEnd = /[ \t]*(?:\n|$)/y;

/** Whether something in double braces opens or closes a box, and has its line to itself. */
export function isBoxLine(text: string, start: number, end: number): boolean {
  if ((text[start - 1] ?? '\n') !== '\n' || !testAt(lineEnd, text, end)) return false;
  const typed = text.slice(start, end);
  return opener.test(typed) || typed === closers.callout || typed === closers.tab;
}

/** Whether a line opens a box. */
export function startsBox({ text }: Fragment, { depth }: Page): boolean {
  return text.startsWith('{{') && depth < maxDepth && opener.test(text);
}

/**
 * Reads a callout, or a run of tabs, whose first line has been taken. One that is never closed ends
 * with the page.
 *
 * @param readBlocks Reads blocks up to the page's closer.
 */
export function readBox(
  first: Fragment,
  lines: LineReader,
  page: Page,
  readBlocks: (inside: Page) => Node[],
): Node {
  function contentUpTo(closer: string): Node[] {
    page.budget.spend('node', 3);
    const blocks = readBlocks({ ...page, closer, depth: page.depth + 1 });
    lines.takeIf(({ text }) => text.trimEnd() === closer);
    return blocks;
  }

  const [, type, sign] = opener.exec(first.text) ?? [];
  if (type !== undefined) {
    const { node, title } = callout(type, foldOf(sign));
    for (const word of titleOf(first, page)) title.push(word);
    node.children = node.children.concat(contentUpTo(closers.callout));
    return node;
  }

  const tabs: Node[] = [];
  for (let line: Fragment | undefined = first; line; line = lines.takeIf(opensTab)) {
    const section = tab(element('p', titleOf(line, page)));
    section.children = section.children.concat(contentUpTo(closers.tab));
    tabs.push(section);
    lines.takeWhile(isBlank);
  }
  return tabSet(tabs);
}

function opensTab({ text }: Fragment): boolean {
  return /^\{\{tab:/i.test(text) && opener.test(text);
}

function titleOf(line: Fragment, page: Page): Node[] {
  const [start = 0, end = 0] = opener.exec(line.text)?.indices?.[3] ?? [];
  return parseInline(line.slice(start, end).trim(), page);
}
