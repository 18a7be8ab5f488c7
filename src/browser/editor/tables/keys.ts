/** In a table, the keys move among cells. */
import { EditorState, Prec, type Extension, type Transaction } from '@codemirror/state';
import { completionStatus } from '@codemirror/autocomplete';
import { EditorView, keymap, type Command } from '@codemirror/view';
import { markupOf } from '../languages/markups.js';
import { asTyped, insert } from '../typing/changes.js';
import { passEdge } from '../visual/cursor.js';
import { addRow, goToCell } from './commands.js';
import { Grid, type Spot } from './Grid.js';

const inCell =
  (run: (view: EditorView, spot: Spot) => boolean | undefined): Command =>
  (view) => {
    const spot = completionStatus(view.state) === 'active' ? undefined : Grid.spot(view.state);
    return spot !== undefined && run(view, spot) !== false;
  };

/** How a table is typed in. */
export const gridKeys: Extension = [
  Prec.high(
    keymap.of([
      {
        key: 'Tab',
        run: inCell((view, spot) => step(view, spot, 1)),
        shift: inCell((view, spot) => step(view, spot, -1)),
      },
      {
        key: 'Enter',
        run: inCell(nextRow),
        shift: inCell(breakLine),
      },
      { key: 'ArrowDown', run: inCell((view, spot) => changeRow(view, spot, 1)) },
      { key: 'ArrowUp', run: inCell((view, spot) => changeRow(view, spot, -1)) },
    ]),
  ),
  EditorView.inputHandler.of(typeBar),
  EditorState.transactionFilter.of((transaction) => {
    const anchor =
      transaction.docChanged || !transaction.isUserEvent('select')
        ? undefined
        : snapped(transaction);
    return anchor === undefined ? transaction : [transaction, { selection: { anchor } }];
  }),
];

function step(view: EditorView, spot: Spot, by: number): undefined {
  const { grid, x, y } = spot;
  const at = Math.max(y * grid.width + Math.min(x, grid.width - 1) + by, 0);
  if (at === grid.width * grid.height) addRow(view, spot, y + 1, 0);
  else goToCell(view, grid.range.from, [Math.floor(at / grid.width), at % grid.width], true);
}

function breakLine(view: EditorView): undefined {
  insert(view, markupOf(view.state).breaks[1]);
}

/** As in a list, Enter in an empty last row ends the table. */
function nextRow(view: EditorView, spot: Spot): undefined {
  const { grid, row, x, y } = spot;
  if (y < grid.height - 1) {
    goToCell(view, grid.range.from, [y + 1, x === grid.width - 1 ? 0 : x], true);
  } else if (y === 0 || row.cells.some(({ start, end }) => start < end)) {
    addRow(view, spot, y + 1, 0);
  } else {
    const { from, to } = row.line;
    const isLast = view.state.sliceDoc(to).trim() === '';
    const changes = { from, to: isLast ? view.state.doc.length : to, insert: '\n' };
    view.dispatch({ changes, selection: { anchor: from + 1 } }, asTyped);
  }
}

/** From a cell's first or last line, to the cell above or below, or out of the table. */
function changeRow(view: EditorView, { grid, cell, x, y }: Spot, by: number): boolean {
  const { head } = view.state.selection.main;
  const [here, edge] = [head, by > 0 ? cell.end : cell.start].map((at) =>
    view.coordsAtPos(at, at === cell.start ? 1 : -1),
  );
  if (here && edge && Math.abs(here.top - edge.top) > 10) return false;
  const outside = by > 0 ? grid.range.to + 1 : grid.range.from - 1;
  if (grid.row(y + by)) goToCell(view, grid.range.from, [y + by, x]);
  else if (!passEdge(view, by > 0)) {
    const anchor = Math.min(Math.max(outside, 0), view.state.doc.length);
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
  }
  return true;
}

/** In a link, a bar parts the name from the label. In a row that is being typed by hand, it ends the cell. */
function typeBar(view: EditorView, from: number, to: number, text: string): boolean {
  const { state } = view;
  const { bar, format } = markupOf(state);
  const isBar = text === '|' && (format === 'md' || state.sliceDoc(from - 1, to + 1).includes('|'));
  const spot = isBar && !view.composing && Grid.spot(state);
  if (!spot || spot.cell.limit === spot.row.line.to) return false;
  if (/\[\[[^\]]*$/.test(state.sliceDoc(spot.cell.start, from))) return false;
  insert(view, bar[1]);
  return true;
}

/** Where the cursor goes instead, if it is sent among the bars: to the nearest cell, or on to the next. */
function snapped(transaction: Transaction): number | undefined {
  const { startState: state, newSelection } = transaction;
  const { head, empty } = newSelection.main;
  const grid = empty ? Grid.at(state, head) : undefined;
  if (!grid) return undefined;
  const y = Math.max(grid.rowAt(head), 0);
  const cells = [y - 1, y, y + 1].flatMap((each) => grid.row(each)?.cells ?? []);
  if (cells.some(({ start, end }) => start <= head && head <= end)) return undefined;

  const from = state.selection.main.head;
  const isStep = !transaction.isUserEvent('select.pointer') && Math.abs(head - from) === 1;
  if (isStep && head > from) {
    return (
      cells.find(({ start }) => start > head)?.start ??
      Math.min(grid.range.to + 1, state.doc.length)
    );
  }
  if (isStep) {
    return (
      cells.findLast(({ end }) => end < head)?.end ??
      (grid.range.from > 0 ? grid.range.from - 1 : from)
    );
  }
  const own = grid.row(y)?.cells ?? [];
  const cell = own.findLast((each) => each.from < head) ?? own[0];
  return cell && Math.min(Math.max(head, cell.start), cell.end);
}
