// A row stays a line of the editor, and its cells are laid out side by side. So all that works on text, such as
// undo, completion and input methods, works in a cell.
import type { EditorState, Range as Placed } from '@codemirror/state';
import { Decoration } from '@codemirror/view';
import type { Range } from '../languages/shapes.js';
import { slabs } from '../visual/slabs.js';
import { Grid, type Row } from './Grid.js';

interface Painted {
  readonly cells: Placed<Decoration>[];
  /** The lines, and the bars that are hidden. */
  readonly signs: Placed<Decoration>[];
}

const hidden = Decoration.replace({});
const rowsMeasured = 30;

/** Draws the rows that are in view. */
export function paintGrids(state: EditorState, viewport: Range): Painted {
  const painted: Painted = { cells: [], signs: [] };
  const { head, empty } = state.selection.main;
  const spot = Grid.spot(state);
  for (const slab of state.field(slabs)) {
    if (slab.kind !== 'table' || slab.to < viewport.from || slab.from > viewport.to) continue;
    const grid = new Grid(state, slab);
    const looks = columnLooks(state, grid);
    const first = Math.max(grid.rowAt(Math.max(slab.from, viewport.from)), 0);
    for (
      let y = first, row = grid.row(y);
      row && row.line.from <= viewport.to;
      row = grid.row(++y)
    ) {
      const isTypedByHand = empty && !spot && row.line.from <= head && head <= row.line.to;
      if (!isTypedByHand) paintRow(row, y, looks, spot ? head : -1, painted);
    }
  }
  return painted;
}

/** A column's share of the width follows its longest text, in steps, so that it does not move at each key. */
function columnLooks(
  state: EditorState,
  grid: Grid,
): { share: number; side: string | undefined }[] {
  const rows = Array.from({ length: rowsMeasured }, (_, y) => grid.row(y)?.cells ?? []);
  return Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, x) => {
    const longest = Math.max(...rows.map((cells) => (cells[x]?.end ?? 0) - (cells[x]?.start ?? 0)));
    const rule = grid.rule?.cells[x];
    const typed = rule ? state.sliceDoc(rule.start, rule.end) : '';
    const side = typed.endsWith(':') ? (typed.startsWith(':') ? 'center' : 'right') : undefined;
    return { share: Math.min(Math.ceil((longest + 1) / 20), 3), side };
  });
}

function paintRow(
  { line, cells, isHead }: Row,
  y: number,
  looks: ReturnType<typeof columnLooks>,
  head: number,
  painted: Painted,
): void {
  if (cells.length === 0) return;
  const classes = `v-row${isHead ? ' v-head' : ''}${y === 0 ? ' v-top' : ''}`;
  const columns = looks.map(({ share }) => `minmax(5rem, ${share}fr)`).join(' ');
  const attributes = { style: `grid-template-columns: ${columns}` };
  painted.signs.push(Decoration.line({ class: classes, attributes }).range(line.from));

  for (const [x, cell] of cells.entries()) {
    const [from, to] = [
      x === 0 ? line.from : cell.from,
      x === cells.length - 1 ? line.to : cell.limit,
    ];
    const isCurrent = cell.start <= head && head <= cell.limit;
    // A space that has just been typed is not padding.
    const end = isCurrent ? Math.max(cell.end, head) : cell.end;
    const look = `v-cell v-${cell.side ?? looks[x]?.side ?? 'left'}${isCurrent ? ' v-current' : ''}`;
    // Neighbours that are alike in every way would be drawn as one.
    const mark = Decoration.mark({
      class: look,
      inclusive: true,
      attributes: { 'data-column': String(x) },
    });
    if (from < to) painted.cells.push(mark.range(from, to));
    if (from < cell.start) painted.signs.push(hidden.range(from, cell.start));
    if (end < to) painted.signs.push(hidden.range(end, to));
  }
}
