import type { EditorState, Line } from '@codemirror/state';
import { markupOf } from '../languages/markups.js';
import type { Cell, Range } from '../languages/shapes.js';
import { ruleOf, slabs } from '../visual/slabs.js';

/** A line of a table, and its cells in the offsets of the whole text. */
export interface Row {
  readonly line: Line;
  readonly cells: readonly Cell[];
  readonly isHead: boolean;
}

/** Where the cursor is in a table. */
export interface Spot {
  readonly grid: Grid;
  readonly row: Row;
  readonly cell: Cell;
  readonly y: number;
  readonly x: number;
}

/** A table as rows of cells. Each is read when it is asked for, since a table may have thousands. */
export class Grid {
  readonly range: Range;
  readonly height: number;
  /** Markdown's line of hyphens, which is no row. */
  readonly rule: Row | undefined;
  readonly #state: EditorState;
  readonly #firstLine: number;

  /** The table that a place is in. */
  static at(state: EditorState, at: number): Grid | undefined {
    const range = state
      .field(slabs, false)
      ?.find(({ kind, from, to }) => kind === 'table' && from <= at && at <= to);
    return range && new Grid(state, range);
  }

  /** The cell that the cursor is in. Among bars and hyphens, as when a table is typed by hand, there is none. */
  static spot(state: EditorState): Spot | undefined {
    const { head } = state.selection.main;
    const grid = Grid.at(state, head);
    const y = grid?.rowAt(head) ?? -1;
    const row = grid?.row(y);
    const x = row?.cells.findIndex(({ start, limit }) => start <= head && head <= limit) ?? -1;
    const cell = row?.cells[x];
    return grid && row && cell && { grid, row, cell, y, x };
  }

  constructor(state: EditorState, range: Range) {
    const rule = ruleOf(state, range);
    this.range = range;
    this.#state = state;
    this.#firstLine = state.doc.lineAt(range.from).number;
    this.rule = rule && this.#read(state.doc.lineAt(rule.from));
    this.height = state.doc.lineAt(range.to).number - this.#firstLine + (rule ? 0 : 1);
  }

  get width(): number {
    return this.row(0)?.cells.length ?? 0;
  }

  row(y: number): Row | undefined {
    if (y < 0 || y >= this.height) return undefined;
    return this.#read(this.#state.doc.line(this.#firstLine + y + Number(!!this.rule && y > 0)));
  }

  /** The number of the row at a place, or -1 for the line of hyphens. */
  rowAt(at: number): number {
    const offset = this.#state.doc.lineAt(at).number - this.#firstLine;
    return this.rule && offset > 0 ? (offset === 1 ? -1 : offset - 1) : offset;
  }

  #read(line: Line): Row {
    const { reader, format } = markupOf(this.#state);
    const cells = reader.cells(line.text).map(({ from, limit, start, end, side }) => ({
      from: line.from + from,
      limit: line.from + limit,
      start: line.from + start,
      end: line.from + end,
      side,
    }));
    const isHead =
      format === 'md' ? line.number === this.#firstLine : /^\|\|-.*-\|\|\s*$/.test(line.text);
    return { line, cells, isHead };
  }
}
