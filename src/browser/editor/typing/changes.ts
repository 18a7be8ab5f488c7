/** The plain steps that commands are made of. */
import type { EditorState, Line } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Pair } from '../languages/markups.js';

/** Makes a change one that undo and scrolling take for typing. */
export const asTyped = { scrollIntoView: true, userEvent: 'input' };

/** Puts text in the place of the selection, as typing would. */
export function insert(view: EditorView, text: string): void {
  view.dispatch(view.state.replaceSelection(text), { ...asTyped, userEvent: 'input.type' });
}

/** Puts text in the place of a stretch, and the cursor after it. */
export function replace(view: EditorView, from: number, to: number, text: string): void {
  view.dispatch(
    { changes: { from, to, insert: text }, selection: { anchor: from + text.length } },
    asTyped,
  );
}

/** The line ends that a block at some place needs, to stand between empty lines. */
export function gapsAround({ doc }: EditorState, at: number): Pair {
  const lacking = (near: string, newlines: RegExp): string =>
    near.trim() === '' && near.length < 2 ? '' : '\n\n'.slice(newlines.exec(near)?.[0].length);
  return [
    lacking(doc.sliceString(Math.max(at - 2, 0), at), /\n*$/),
    lacking(doc.sliceString(at, at + 2), /^\n*/),
  ];
}

/** A selection that ends at the start of a line leaves that line out. */
export function selectedLines({ doc, selection: { main } }: EditorState): Line[] {
  const first = doc.lineAt(main.from).number;
  const last = doc.lineAt(Math.max(main.from, main.to - 1)).number;
  return Array.from({ length: last - first + 1 }, (_, offset) => doc.line(first + offset));
}
