/** Bold, italic and the like, on and off. */
import type { EditorState } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { markupOf, shapesAt, type Pair } from '../languages/markups.js';
import { longestDrawn, type Range } from '../languages/shapes.js';
import { Grid } from '../tables/Grid.js';
import { asTyped, replace, selectedLines } from './changes.js';

/** For the selection, the word at the cursor, or what is typed next. */
export function togglePair(view: EditorView, pair: Pair): void {
  if (leavePair(view, pair)) return;
  const { state } = view;
  const [open, close] = pair;
  const { main } = state.selection;
  const ranges = main.empty ? [state.wordAt(main.head) ?? main] : passagesOf(state);
  const stretches = ranges.map((range) => wordsIn(state, range, pair));
  const isOn = ({ from, to }: Range): boolean =>
    state.sliceDoc(Math.max(from - open.length, 0), from) === open &&
    state.sliceDoc(to, to + close.length) === close;
  const areOn = stretches.every(isOn);
  const changes = state.changes(
    stretches.map((each) => {
      const { from, to } = each;
      if (areOn) {
        return [
          { from: from - open.length, to: from },
          { from: to, to: to + close.length },
        ];
      }
      return isOn(each)
        ? []
        : [{ from, insert: open }, ...pairsIn(state, each, pair), { from: to, insert: close }];
    }),
  );
  const [first = main, last = first] = [stretches[0], stretches.at(-1)];
  const shift = areOn ? -open.length : open.length;
  const selection = main.empty
    ? { anchor: Math.min(Math.max(main.head, first.from), first.to) + shift }
    : { anchor: changes.mapPos(first.from, 1), head: changes.mapPos(last.to, -1) };
  view.dispatch({ changes, selection }, asTyped);
}

/** Emphasis cannot reach from one block, item or cell into another, and so goes round each line's words. */
function passagesOf(state: EditorState): Range[] {
  const { main } = state.selection;
  const lines = selectedLines(state);
  const passages = lines.flatMap((line): Range[] => {
    const grid = Grid.at(state, line.from);
    if (grid) {
      return (grid.row(grid.rowAt(line.from))?.cells ?? []).map(({ start, end }) => ({
        from: start,
        to: end,
      }));
    }
    const [quotes = ''] = /^(?:[>:] )*/.exec(line.text) ?? [];
    const rest = line.text.slice(quotes.length);
    const [signs = ''] = markupOf(state).item.exec(rest) ?? /^[#=>:]+ /.exec(rest) ?? [];
    const isHeading = signs.startsWith(markupOf(state).heading);
    const closers = isHeading ? (/ [#=]+ *$/.exec(rest)?.[0].length ?? 0) : 0;
    const isCode =
      lines.length > 1 &&
      shapesAt(state, line.from).some(
        (shape) => shape.kind === 'line' && /pre|aside|rule/.test(shape.look),
      );
    return isCode
      ? []
      : [{ from: line.from + quotes.length + signs.length, to: line.to - closers }];
  });
  return passages
    .map(({ from, to }) => ({ from: Math.max(from, main.from), to: Math.min(to, main.to) }))
    .filter(({ from, to }) => from < to && state.sliceDoc(from, to).trim() !== '');
}

/** Neither markup allows a space just inside the signs, and most signs do not work within a word. */
function wordsIn(state: EditorState, range: Range, [open, close]: Pair): Range {
  const text = state.sliceDoc(range.from, range.to);
  const core = text.trim();
  let from = range.to - text.trimStart().length;
  let to = from + core.length;
  const inner = core.slice(open.length, -close.length);
  if (inner !== '' && core === open + inner + close && !inner.includes(close)) {
    return { from: from + open.length, to: to - close.length };
  }
  const splitsWord = (at: number): boolean =>
    at > 0 && /^[\p{L}\p{N}]{2}$/u.test(state.sliceDoc(at - 1, at + 1));
  if (/^[_+/-]/.test(open)) {
    while (splitsWord(from)) from--;
    while (splitsWord(to)) to++;
  }
  return { from, to };
}

/** The signs of the same emphasis within a stretch, which would end the new one early. */
function pairsIn(state: EditorState, { from, to }: Range, [open, close]: Pair): Range[] {
  if (state.doc.length > longestDrawn) return [];
  return markupOf(state)
    .reader.shapes(state, { from, to })
    .flatMap((shape) => {
      const text =
        shape.kind === 'span' && from <= shape.from && shape.to <= to
          ? state.sliceDoc(shape.from, shape.to)
          : '';
      if (!text.startsWith(open) || !text.endsWith(close)) return [];
      return [
        { from: shape.from, to: shape.from + open.length },
        { from: shape.to - close.length, to: shape.to },
      ];
    });
}

/** Ends the emphasis that the cursor is at the end of, so that typing goes on without it. */
function leavePair(view: EditorView, [open, close]: Pair): boolean {
  const { state } = view;
  const { head, empty } = state.selection.main;
  const before = state.sliceDoc(state.doc.lineAt(head).from, head);
  const isAtCloser = state.sliceDoc(head, head + close.length) === close;
  const isOpen = open !== close || before.split(open).length % 2 === 0;
  if (!empty || !isAtCloser || !isOpen || before.endsWith(open)) return false;
  const spaces = before.slice(before.trimEnd().length);
  replace(view, head - spaces.length, head + close.length, close + spaces);
  return true;
}
