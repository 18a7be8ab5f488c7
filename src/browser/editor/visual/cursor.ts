// The cursor reaches every place that can be written in, and none that cannot.
import {
  EditorState,
  type Extension,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { keymap, type EditorView } from '@codemirror/view';
import { shapesAt } from '../languages/markups.js';
import { asTyped } from '../typing/changes.js';
import { isRigid } from './lines.js';
import { slabs } from './slabs.js';

/** The arrows, and a click. */
export const cursor: Extension = [
  keymap.of([
    { key: 'ArrowDown', run: (view) => passEdge(view, true) || enterDrawing(view, true) },
    { key: 'ArrowUp', run: (view) => passEdge(view, false) || enterDrawing(view, false) },
  ]),
  EditorState.transactionFilter.of(afterMarker),
];

/** Makes room beyond a table or a fence that the text starts or ends with. */
export function passEdge(view: EditorView, isDown: boolean): boolean {
  const { state } = view;
  const line = state.doc.lineAt(state.selection.main.head);
  const isAtEdge = line.number === (isDown ? state.doc.lines : 1);
  const isFacts = !isDown && /^(?:---$|\{\{title)/.test(line.text);
  if (!isAtEdge || isFacts || !isRigid(state, line)) return false;
  const from = isDown ? line.to : 0;
  view.dispatch(
    { changes: { from, insert: '\n\n' }, selection: { anchor: isDown ? from + 2 : 0 } },
    asTyped,
  );
  return true;
}

/** The cursor would jump over a formula or diagram, which has no lines to stop at. */
function enterDrawing(view: EditorView, isDown: boolean): boolean {
  const { main } = view.state.selection;
  const { head } = view.moveVertically(main, isDown);
  const passed = view.state
    .field(slabs)
    .filter(({ kind }) => kind === 'drawn')
    .filter(({ from, to }) =>
      isDown ? main.head < from && from <= head : head <= to && to < main.head,
    )
    .at(isDown ? 0 : -1);
  if (!passed || !main.empty) return false;
  view.dispatch({ selection: { anchor: isDown ? passed.from : passed.to }, scrollIntoView: true });
  return true;
}

/** What is typed before a bullet would be the end of its item. */
function afterMarker(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  if (transaction.docChanged || !transaction.isUserEvent('select')) return transaction;
  const { startState: state, newSelection } = transaction;
  const { head, empty } = newSelection.main;
  const marker = empty && shapesAt(state, head).find((shape) => shape.kind === 'item');
  if (!marker || head >= marker.to) return transaction;
  const isGoingBack =
    state.selection.main.head === marker.to && !transaction.isUserEvent('select.pointer');
  const { from } = state.doc.lineAt(head);
  return [transaction, { selection: { anchor: isGoingBack && from > 0 ? from - 1 : marker.to } }];
}
