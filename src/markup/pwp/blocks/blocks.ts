// A line's first characters say what it is. The first rule in the table that claims a line reads
// the block, taking as many of the following lines as belong to it.

import type { Fragment } from '../../source/Fragment.js';
import { element, heading, type Node } from '../../tree.js';
import { parseInline, parseLines } from '../inline/inline.js';
import type { Page } from '../page.js';
import { readBox, startsBox } from './boxes.js';
import { endsCell, gridMarks, readGrid } from './grid.js';
import { isBlank, LineReader } from './LineReader.js';
import { listMarkers, readLists } from './lists.js';
import { isPreformatted, readPreformatted } from './preformatted.js';
import { readTable, startsTable } from './tables.js';

interface BlockRule {
  /** Whether a block of this kind starts at `line`, which `next` follows. */
  readonly starts: (line: Fragment, next: Fragment | undefined, page: Page) => boolean;
  /** Reads the block. Its first line has been taken already. */
  readonly read: (first: Fragment, lines: LineReader, page: Page) => Node[];
}

const commentLine = /^!(?!\?)/;
const ruleLine = /^-{4,}/;

/** In order of precedence. A line that none of them claims belongs to a paragraph. */
const blockRules: readonly BlockRule[] = [
  { starts: isBlank, read: () => [] },
  { starts: ({ text }) => text === gridMarks.open, read: readLayoutGrid },
  { starts: (line, _next, page) => startsBox(line, page), read: readCalloutOrTabs },
  { starts: matches(/^~/), read: readAligned },
  { starts: isPreformatted, read: readPreformatted },
  { starts: matches(/^=+\s*[^=\s]/), read: readHeading },
  { starts: matches(ruleLine), read: readRule },
  { starts: startsTable, read: readTable },
  { starts: matches(listMarkers), read: readLists },
  { starts: matches(/^:/), read: readIndented },
  { starts: matches(/^!\?/), read: readConstructionNotice },
  { starts: matches(commentLine), read: readComment },
];

/** Alignment does not nest, so that a third `~` is text. */
const rulesWhenAligned = blockRules.filter(({ read }) => read !== readAligned);

/** Reads blocks up to the end of the lines, or of the grid cell, callout or tab that they are in. */
export function readBlocks(lines: LineReader, page: Page): Node[] {
  const blocks: Node[] = [];
  const isInside = (line: Fragment): boolean => !endsContainer(line, page);
  for (let first = lines.takeIf(isInside); first; first = lines.takeIf(isInside)) {
    const read = ruleFor(first, lines.peek(), page)?.read ?? readParagraph;
    for (const block of read(first, lines, page)) blocks.push(block);
  }
  return blocks;
}

function ruleFor(line: Fragment, next: Fragment | undefined, page: Page): BlockRule | undefined {
  return (page.aligned ? rulesWhenAligned : blockRules).find((rule) =>
    rule.starts(line, next, page),
  );
}

function endsContainer(line: Fragment, { closer }: Page): boolean {
  return endsCell(line) || (closer !== undefined && line.text.trimEnd() === closer);
}

function matches(pattern: RegExp): (line: Fragment) => boolean {
  return (line) => pattern.test(line.text);
}

function readParagraph(first: Fragment, lines: LineReader, page: Page): Node[] {
  const rest = lines.takeWhile(
    (line) => !endsContainer(line, page) && !ruleFor(line, lines.peek(1), page),
  );
  return paragraphs([first, ...rest], page);
}

/** The paragraphs into which blank lines divide some lines of text. */
function paragraphs(text: readonly Fragment[], page: Page): Node[] {
  const lines = new LineReader(text.map((line) => line.trim()));
  const blocks: Node[] = [];
  for (lines.takeWhile(isBlank); lines.peek(); lines.takeWhile(isBlank)) {
    const filled = lines.takeWhile((line) => !isBlank(line));
    blocks.push(element('p', parseLines(filled, page)));
  }
  return blocks;
}

function readLayoutGrid(_mark: Fragment, lines: LineReader, page: Page): Node[] {
  return [readGrid(lines, () => readBlocks(lines, { ...page, closer: undefined }))];
}

function readCalloutOrTabs(first: Fragment, lines: LineReader, page: Page): Node[] {
  return [readBox(first, lines, page, (inside) => readBlocks(lines, inside))];
}

function readAligned(first: Fragment, lines: LineReader, page: Page): Node[] {
  const right = first.text.startsWith('~~');
  const prefix = right ? /^~~\s*/ : /^~(?!~)\s*/;
  const content = [first, ...lines.takeWhile(matches(prefix))].map((line) => after(prefix, line));
  const blocks = readBlocks(new LineReader(content), { ...page, aligned: true, closer: undefined });
  return blocks.length > 0 ? [element('div', blocks, { class: right ? 'right' : 'center' })] : [];
}

function readHeading(line: Fragment, _lines: LineReader, page: Page): Node[] {
  page.budget.spend('anchor');
  const rest = after(/^={1,6}/, line);
  const level = rest.start - line.start;
  let end = rest.text.trimEnd().length;
  while (rest.text[end - 1] === '=') end--;
  const node = heading(level, parseInline(rest.slice(0, end).trim(), page));
  node.offset = line.origin;
  return [node];
}

function readRule(line: Fragment, lines: LineReader, page: Page): Node[] {
  page.budget.spend('node');
  const rest = after(ruleLine, line);
  return [element('hr'), ...(isBlank(rest) ? [] : readParagraph(rest, lines, page))];
}

function readIndented(first: Fragment, lines: LineReader, page: Page): Node[] {
  const content = new LineReader([first, ...lines.takeWhile(matches(/^:/))]);
  const parts: Node[][] = [];
  while (content.peek()) {
    const once = content.takeWhile(matches(/^:(?!:)/)).map((line) => line.slice(1));
    const twice = content.takeWhile(matches(/^::/)).map((line) => line.slice(2));
    parts.push(paragraphs(once, page));
    if (twice.length > 0) parts.push([element('blockquote', paragraphs(twice, page))]);
  }
  return [element('blockquote', parts.flat())];
}

function readConstructionNotice(line: Fragment, _lines: LineReader, page: Page): Node[] {
  return [
    { kind: 'comment', construction: true, children: parseInline(line.slice(2).trim(), page) },
  ];
}

function readComment(first: Fragment, lines: LineReader, page: Page): Node[] {
  const content = [first, ...lines.takeWhile(matches(commentLine))].map((line) => line.slice(1));
  return [{ kind: 'comment', construction: false, children: paragraphs(content, page) }];
}

/** The rest of a line after the prefix that it starts with. */
function after(prefix: RegExp, line: Fragment): Fragment {
  return line.slice(prefix.exec(line.text)?.[0].length ?? 0);
}
