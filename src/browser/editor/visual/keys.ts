// Where the page and its text differ, the keys go by the page.
import { EditorState, Prec, type Extension } from '@codemirror/state';
import { keymap, type EditorView } from '@codemirror/view';
import { isInCode, markupOf, shapesAt } from '../languages/markups.js';
import { asTyped, insert } from '../typing/formatting.js';
import { slabs } from './slabs.js';
import { toggleTask } from './widgets.js';

/** Someone who types such a line knows the markup, and its next line. */
const typedBlock = /^\s*(?:[|<{;,!~]|`{3}|\$\$|:::|-{3}|={3} "|\[.*\]:|%%)/;

/** Enter, Backspace and the arrows of the visual mode. */
export const visualKeys: Extension = [
  keymap.of([
    { key: 'Enter', run: endParagraph, shift: breakLine },
    { key: 'Backspace', run: eraseDrawing },
    { key: 'ArrowDown', run: (view) => enterDrawing(view, true) },
    { key: 'ArrowUp', run: (view) => enterDrawing(view, false) },
  ]),
  Prec.high(keymap.of([{ key: 'Mod-Enter', run: (view) => toggleTask(view) }])),
  EditorState.transactionFilter.of((transaction) => {
    if (transaction.docChanged || !transaction.isUserEvent('select')) return transaction;
    // What is typed before a bullet would be the end of its item.
    const { startState: state, newSelection } = transaction;
    const { head, empty } = newSelection.main;
    const marker = empty && shapesAt(state, head).find((shape) => shape.kind === 'item');
    if (!marker || head >= marker.to) return transaction;
    const isGoingBack =
      state.selection.main.head === marker.to && !transaction.isUserEvent('select.pointer');
    const anchor = isGoingBack && marker.from > 0 ? state.doc.lineAt(head).from - 1 : marker.to;
    return [transaction, { selection: { anchor: Math.max(anchor, 0) } }];
  }),
];

/** One line end would only be a space on the page. */
function endParagraph(view: EditorView): boolean {
  leaveEmphasis(view);
  const { state } = view;
  const { head, empty } = state.selection.main;
  const line = state.doc.lineAt(head);
  if (!empty || isInCode(state) || markupOf(state).item.test(line.text)) return false;
  if (line.text === '') {
    // By habit, Enter comes twice between paragraphs.
    const isAfterGap = line.number > 1 && state.doc.line(line.number - 1).text === '';
    return isAfterGap && state.sliceDoc(head, head + 2).trim() === '';
  }
  if (head === line.from) {
    view.dispatch({ changes: { from: head, insert: '\n\n' } }, asTyped);
    return true;
  }
  if (
    typedBlock.test(line.text) &&
    !/^!\[|^\{\{(?:include|code\}\}.|math\}\}.)|^!-/.test(line.text)
  ) {
    return false;
  }

  const quote =
    (markupOf(state).format === 'md' ? /^(?:> ?)+/ : /^::? ?/).exec(line.text)?.[0] ?? '';
  if (quote === line.text) {
    // An empty line of a quote ends it, and takes the one above along.
    const above = state.doc.lineAt(Math.max(line.from - 1, 0));
    const from = above.text === quote.trimEnd() ? above.from : line.from;
    view.dispatch(
      { changes: { from, to: line.to, insert: '\n' }, selection: { anchor: from + 1 } },
      asTyped,
    );
  } else {
    const isTitle = /^> ?\[!/.test(line.text);
    const rest = state.sliceDoc(head, line.to);
    const text = `${isTitle ? '' : `\n${quote.trimEnd()}`}\n${quote}`;
    // In PWP markup, a space would make the rest preformatted.
    const changes = { from: head, to: line.to - rest.trimStart().length, insert: text };
    view.dispatch({ changes, selection: { anchor: head + text.length } }, asTyped);
  }
  return true;
}

/** Emphasis cannot reach into the next block, so Enter at its end goes past its closer. */
function leaveEmphasis(view: EditorView): void {
  const { head, empty } = view.state.selection.main;
  let anchor = head;
  const spans = shapesAt(view.state).filter((shape) => shape.kind === 'span');
  for (const { inner, to } of spans.sort((a, b) => a.to - b.to)) {
    if (inner.to === anchor) anchor = to;
  }
  if (empty && anchor > head) view.dispatch({ selection: { anchor } });
}

function breakLine(view: EditorView): boolean {
  const { state } = view;
  const { text } = state.doc.lineAt(state.selection.main.head);
  const { breaks, item } = markupOf(state);
  if (isInCode(state) || text === '') return false;
  insert(view, item.test(text) || /^[#=>:]/.test(text) ? breaks[1] : breaks[0]);
  return true;
}

/** Without its last sign, a picture would be a line of markup. */
function eraseDrawing(view: EditorView): boolean {
  const { head, empty } = view.state.selection.main;
  const drawn = shapesAt(view.state).find(
    ({ kind, to }) => (kind === 'drawn' || kind === 'sign') && to === head,
  );
  if (!empty || !drawn) return false;
  view.dispatch({ changes: { from: drawn.from, to: head }, userEvent: 'delete.backward' });
  return true;
}

/** The cursor would jump over a formula or diagram, which has no lines to stop at. */
function enterDrawing(view: EditorView, isDown: boolean): boolean {
  const { main } = view.state.selection;
  const { head } = view.moveVertically(main, isDown);
  const passed = view.state
    .field(slabs)
    .filter(
      ({ kind, from, to }) =>
        kind === 'drawn' &&
        (isDown ? main.head < from && from <= head : head <= to && to < main.head),
    )
    .at(isDown ? 0 : -1);
  if (!passed || !main.empty) return false;
  view.dispatch({ selection: { anchor: isDown ? passed.from : passed.to }, scrollIntoView: true });
  return true;
}
