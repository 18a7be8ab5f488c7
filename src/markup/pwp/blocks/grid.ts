import type { Fragment } from '../../source/Fragment.js';
import { element, type Element, type Node } from '../../tree.js';
import type { LineReader } from './LineReader.js';

/** What the four layout variables expand to. */
export const gridMarks = { open: '\uFDD2', cell: '\uFDD3', row: '\uFDD4', close: '\uFDD5' };

/** How many grids may be open at once. */
export const maxGridDepth = 8;

/** Whether a line is a mark that ends a grid's cell. */
export function endsCell({ text }: Fragment): boolean {
  return text === gridMarks.cell || text === gridMarks.row || text === gridMarks.close;
}

/**
 * Reads a grid whose opening mark has been taken, up to its closing mark or the end of the page.
 *
 * @param readCell Reads blocks up to a line that ends a cell.
 */
export function readGrid(lines: LineReader, readCell: () => Node[]): Element {
  const rows: Node[][] = [];
  let cells: Node[] = [];
  let mark: string | undefined = gridMarks.row;
  while (mark !== undefined && mark !== gridMarks.close) {
    if (mark === gridMarks.row) rows.push((cells = []));
    cells.push(element('td', readCell()));
    mark = lines.take()?.text;
  }
  const body = element(
    'tbody',
    rows.map((row) => element('tr', row)),
  );
  return element('table', [body], { class: 'layout', role: 'presentation' });
}
