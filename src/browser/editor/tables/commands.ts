/** Adds and removes rows and columns. Every other cell keeps its text, padding too. */
import { EditorView } from '@codemirror/view';
import { markupOf } from '../languages/markups.js';
import { asTyped, insert } from '../typing/changes.js';
import { Grid, type Row, type Spot } from './Grid.js';

/** A change to the table that the cursor is in. */
export type TableCommand = (view: EditorView, spot: Spot) => void;

/** By the labels of their buttons. */
export const tableCommands: Readonly<Record<string, TableCommand>> = {
  'Row above': (view, spot) =>
    addRow(view, spot, Math.max(spot.y, Number(spot.row.isHead)), spot.x),
  'Row below': (view, spot) => addRow(view, spot, spot.y + 1, spot.x),
  'Column left': (view, spot) => spliceColumn(view, spot, spot.x, 'add'),
  'Column right': (view, spot) => spliceColumn(view, spot, spot.x + 1, 'add'),
  'Remove row': removeRow,
  'Remove column': (view, spot) =>
    spot.grid.width > 1 ? spliceColumn(view, spot, spot.x, 'remove') : removeTable(view, spot),
  'Remove table': removeTable,
};

/** Selects a cell's content, or puts the cursor after it. A row that is too short is filled up first. */
export function goToCell(
  view: EditorView,
  at: number,
  [y, x]: [number, number],
  selects = false,
): void {
  const grid = Grid.at(view.state, at);
  const row = grid?.row(Math.min(y, grid.height - 1));
  if (!grid || !row) return;
  const column = Math.min(x, Math.max(grid.width, row.cells.length) - 1);
  const cell = row.cells[column];
  if (!cell) {
    const { from, to } = row.line;
    view.dispatch({ changes: { from, to, insert: lineOf(view, row, filled(view, grid, row)) } });
    if (view.state.doc.lineAt(from).text !== row.line.text) goToCell(view, at, [y, x], selects);
    return;
  }
  const heading = grid.row(0)?.cells[column];
  const name = heading && y > 0 ? `${view.state.sliceDoc(heading.start, heading.end)}, ` : '';
  view.dispatch({
    selection: { anchor: selects ? cell.start : cell.end, head: cell.end },
    scrollIntoView: true,
    effects: EditorView.announce.of(`${name}row ${y + 1}, column ${column + 1}`),
  });
}

/** Adds an empty row, so that it becomes that of a number. */
export function addRow(view: EditorView, { grid, row }: Spot, y: number, x: number): void {
  const line = lineOf(
    view,
    row,
    Array.from({ length: grid.width }, () => '  '),
  );
  const next = grid.row(y)?.line;
  const changes = next
    ? { from: next.from, insert: `${line}\n` }
    : { from: grid.range.to, insert: `\n${line}` };
  view.dispatch({ changes }, asTyped);
  goToCell(view, grid.range.from, [y, x]);
}

/** Writes texts into the cells from the cursor's on, to the right and down. The table grows to hold them. */
export function fillCells(
  view: EditorView,
  { grid, y: top, x: left }: Spot,
  rows: readonly string[][],
): void {
  for (const [down, texts] of rows.entries()) {
    for (const [across, text] of texts.entries()) {
      const [y, x, before] = [top + down, left + across, Grid.spot(view.state)];
      if (before && y >= before.grid.height) addRow(view, before, y, x);
      if (before && x >= before.grid.width) spliceColumn(view, before, x, 'add');
      if (rows.length + texts.length > 2) goToCell(view, grid.range.from, [y, x], true);
      insert(view, forCell(view, text));
    }
  }
}

/** Text as a cell can hold it: on one line, and with no bar that would end the cell. */
export function forCell({ state }: EditorView, text: string): string {
  const { breaks, bar } = markupOf(state);
  return text
    .replace(/\[\[.*?\]\]|\[-?[{h].*?\]|(?<!\\)\|/g, (each) => (each === '|' ? bar[1] : each))
    .replace(/(?:\\| -_)?\n+/g, breaks[1]);
}

/** A Markdown table cannot do without a head, so the next row becomes that. */
function removeRow(view: EditorView, spot: Spot): void {
  const { grid, row, y, x } = spot;
  const [{ from, to }, next] = [row.line, grid.row(y + 1)?.line];
  if (grid.height === 1) {
    removeTable(view, spot);
    return;
  }
  const changes =
    y === 0 && grid.rule && next
      ? [
          { from, to, insert: next.text },
          { from: next.from - 1, to: next.to },
        ]
      : { from: next ? from : from - 1, to: next ? to + 1 : to };
  view.dispatch({ changes }, asTyped);
  goToCell(view, grid.range.from, [y, x]);
}

function removeTable(view: EditorView, { grid: { range } }: Spot): void {
  view.dispatch(
    { changes: { from: range.from, to: range.to }, selection: { anchor: range.from } },
    asTyped,
  );
}

function spliceColumn(view: EditorView, { grid, y }: Spot, x: number, how: 'add' | 'remove'): void {
  const rows = [grid.rule, ...Array.from({ length: grid.height }, (_, at) => grid.row(at))];
  const changes = rows
    .filter((row) => row !== undefined)
    .map((row) => {
      const cells = filled(view, grid, row);
      if (how === 'add') cells.splice(x, 0, blankFor(view, grid, row));
      else cells.splice(x, 1);
      return { from: row.line.from, to: row.line.to, insert: lineOf(view, row, cells) };
    });
  view.dispatch({ changes }, asTyped);
  goToCell(view, grid.range.from, [y, x]);
}

/** All that stands between a row's bars, for each column. */
function filled(view: EditorView, grid: Grid, row: Row): string[] {
  const [bar] = markupOf(view.state).bar;
  return Array.from({ length: Math.max(grid.width, row.cells.length) }, (_, x) => {
    const cell = row.cells[x];
    const typed = cell && view.state.sliceDoc(cell.from, cell.limit);
    return typed === undefined
      ? blankFor(view, grid, row)
      : typed.slice(typed.startsWith(bar) ? bar.length : 0);
  });
}

function blankFor(view: EditorView, grid: Grid, row: Row): string {
  if (row === grid.rule) return ' --- ';
  return row.isHead && markupOf(view.state).format === 'pwp' ? '-  -' : '  ';
}

/** It is indented or quoted as another row is. */
function lineOf(view: EditorView, like: Row, cells: readonly string[]): string {
  const [bar] = markupOf(view.state).bar;
  return (/^[\s>]*/.exec(like.line.text)?.[0] ?? '') + bar + cells.join(bar) + bar;
}
