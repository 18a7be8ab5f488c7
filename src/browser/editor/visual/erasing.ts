// Erasing takes away what is seen. The markup that is not seen goes whole, or stays whole.
import {
  EditorState,
  type Extension,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { markupOf, shapesAt } from '../languages/markups.js';
import type { Range } from '../languages/shapes.js';
import { Grid } from '../tables/Grid.js';
import { isRigid, startOfWords } from './lines.js';

/** Keeps Backspace, Delete, cutting and typing over a selection from breaking a block. */
export const erasing: Extension = [
  EditorState.transactionFilter.of(guarded),
  // Moving a line would take a row out of its table.
  keymap.of(
    ['Alt-ArrowUp', 'Alt-ArrowDown'].map((key) => ({
      key,
      run: ({ state }) => Grid.spot(state) !== undefined,
    })),
  ),
];

function guarded(transaction: Transaction): TransactionSpec {
  const { startState: state, changes } = transaction;
  const is = (event: string): boolean => transaction.isUserEvent(event);
  const isTyping = (is('input.type') && !is('input.type.compose')) || is('input.paste');
  const made: (Range & { insert: string })[] = [];
  changes.iterChanges((from, to, _from, _to, text) =>
    made.push({ from, to, insert: text.toString() }),
  );
  const [change, other] = made;
  if (!change || other || change.from === change.to || !(is('delete') || isTyping)) {
    return transaction;
  }

  const isKey = is('delete') && state.selection.main.empty;
  const parts = outsideBars(state, isKey ? erasedByKey(state, change) : change, isKey);
  const insert = isKey && leavesList(state, change) ? '\n' : change.insert;
  const [first] = parts;
  if (!first) return { selection: { anchor: isKey ? state.selection.main.head : change.from } };
  const own = parts.map((part) => withoutIndent(state, part, insert));
  const isAsAsked = own.length === 1 && own[0]?.from === change.from && own[0].to === change.to;
  if (isAsAsked && insert === change.insert) return transaction;
  return {
    changes: own.map((part, at) => ({ ...part, insert: at === 0 ? insert : '' })),
    selection: { anchor: first.from + insert.length },
    userEvent: insert === '' ? 'delete' : 'input.type',
  };
}

/** An item that loses its bullet would be more of the item above, but for an empty line. */
function leavesList(state: EditorState, { from, to }: Range): boolean {
  const isMarker = shapesAt(state, to).some((shape) => shape.kind === 'item' && shape.to === to);
  const line = state.doc.lineAt(to);
  const isBelowText = line.number > 1 && state.doc.line(line.number - 1).text !== '';
  return isMarker && isBelowText && from >= line.from;
}

/** What a key erases, where it would take one sign of some markup. */
function erasedByKey(state: EditorState, { from, to }: Range): Range | undefined {
  const [line, next] = [state.doc.lineAt(from), state.doc.lineAt(to)];
  const { head } = state.selection.main;
  if (line.number < next.number) {
    if (line.text === '' || next.text === '') {
      // The empty line under a table is all that keeps the next paragraph out of it.
      const blank = line.text === '' ? line : next;
      const partsTable =
        Grid.at(state, blank.from - 1) && state.sliceDoc(blank.to, blank.to + 2).trim() !== '';
      return partsTable ? undefined : { from, to };
    }
    if (isRigid(state, line) || isRigid(state, next)) return undefined;
    return { from, to: head === from ? Math.max(to, startOfWords(state, next)) : to };
  }
  const whole = shapesAt(state).find(
    (shape) =>
      (shape.kind === 'drawn' || shape.kind === 'sign') &&
      shape[head === to ? 'to' : 'from'] === head,
  );
  if (whole) return { from: whole.from, to: whole.to };
  return head === to && to === startOfWords(state, line) && !isRigid(state, line)
    ? { from: line.from, to }
    : { from, to };
}

/** Of a table that is erased only in part, the cells are emptied.  */
function outsideBars(state: EditorState, range: Range | undefined, isKey: boolean): Range[] {
  if (!range) return [];
  const { head } = state.selection.main;
  const [first, last] = [Grid.at(state, range.from), Grid.at(state, range.to)];
  const isInPart = (grid: Grid | undefined): boolean =>
    grid !== undefined &&
    (range.from > (grid.row(0)?.cells[0]?.start ?? 0) ||
      range.to < (grid.row(grid.height - 1)?.cells.at(-1)?.end ?? 0));
  // Among the bars, a table is being typed by hand.
  if (isKey && !Grid.spot(state)) return [range];
  if (!isKey && !isInPart(first) && !isInPart(last)) {
    return [{ from: first?.range.from ?? range.from, to: last?.range.to ?? range.to }];
  }

  const grids = first?.range.from === last?.range.from ? [first] : [first, last];
  const cells = grids.flatMap((grid) =>
    Array.from({ length: grid?.height ?? 0 }, (_, y) => grid?.row(y)?.cells ?? []).flat(),
  );
  const zones = cells
    .filter(({ start, limit }) => !isKey || (start <= head && head <= limit))
    .map(({ start, end, limit }) => ({
      from: start,
      to: start <= head && head <= limit && isKey ? Math.max(end, head) : end,
    }));
  const between = {
    from: first ? first.range.to + 2 : 0,
    to: last ? last.range.from - 2 : Infinity,
  };
  return [...zones, between]
    .map(({ from, to }) => ({ from: Math.max(from, range.from), to: Math.min(to, range.to) }))
    .filter(({ from, to }) => from <= to)
    .sort((a, b) => a.from - b.from);
}

/** In PWP markup, a space that is left at the start of a line would make that preformatted. */
function withoutIndent(state: EditorState, range: Range, insert: string): Range {
  const line = state.doc.lineAt(range.from);
  const leavesSpace = markupOf(state).format === 'pwp' && insert === '' && range.from === line.from;
  if (
    !leavesSpace ||
    !/^\S/.test(line.text) ||
    shapesAt(state).some((shape) => shape.kind === 'line')
  ) {
    return range;
  }
  const rest = state.sliceDoc(range.to, state.doc.lineAt(range.to).to);
  return { from: range.from, to: range.to + rest.length - rest.trimStart().length };
}
