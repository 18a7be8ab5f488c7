import type { Fragment } from '../../source/Fragment.js';
import { element, noAttributes, type Element, type Node } from '../../tree.js';
import { parseInline } from '../inline/inline.js';
import { indexOutsideLinks } from '../inline/link-syntax.js';
import type { Page } from '../page.js';
import type { LineReader } from './LineReader.js';

// The lines that once had to open and close a table.
const oldOpener = /^\|\|--\s*$/;
const oldCloser = /^--\|\|\s*$/;

/** Whether a line is a row, or the old opener with a row below it. */
export function startsTable(line: Fragment, next: Fragment | undefined): boolean {
  return isRow(line) || (oldOpener.test(line.text) && next !== undefined && isRow(next));
}

/** Reads a run of rows. The header rows at its top make the table's head. */
export function readTable(first: Fragment, lines: LineReader, page: Page): Node[] {
  const rows = [first, ...lines.takeWhile(isRow)].filter(isRow).map((line) => line.trim());
  lines.takeIf(({ text }) => oldCloser.test(text));

  const firstOfBody = rows.findIndex((row) => !isHeader(row));
  const head = rows.splice(0, Math.max(0, firstOfBody));
  return [element('table', [...section('thead', head, page), ...section('tbody', rows, page)])];
}

function section(tag: string, lines: readonly Fragment[], page: Page): Element[] {
  const rows = lines.map((line) => readRow(line, page));
  return rows.length > 0 ? [element(tag, rows)] : [];
}

function isRow({ text }: Fragment): boolean {
  return /^\|\|\s*\S/.test(text) && !oldOpener.test(text);
}

function isHeader({ text }: Fragment): boolean {
  return text.startsWith('||-') && text.slice(3).endsWith('-||');
}

function readRow(row: Fragment, page: Page): Element {
  const header = isHeader(row);
  const cells: Node[] = [];
  for (let start = 2; start < row.text.length;) {
    const end = indexOutsideLinks(row, '||', start);
    const content = row.slice(start, end);
    cells.push(
      header ? readCell('th', withoutHyphens(content), page) : readCell('td', content, page),
    );
    start = end + 2;
  }
  return element('tr', cells);
}

function withoutHyphens(cell: Fragment): Fragment {
  const { text } = cell;
  return cell.slice(text.startsWith('-') ? 1 : 0, text.length - (text.endsWith('-') ? 1 : 0));
}

function readCell(tag: string, cell: Fragment, page: Page): Element {
  const tildes = cell.text.startsWith('~~') ? 2 : cell.text.startsWith('~') ? 1 : 0;
  const attributes = tildes === 0 ? noAttributes : { class: tildes === 1 ? 'center' : 'right' };
  return element(tag, parseInline(cell.slice(tildes).trim(), page), attributes);
}
