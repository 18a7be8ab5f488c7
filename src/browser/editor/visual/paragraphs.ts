// One line end is only a space on the page. So what looks like a paragraph of its own gets empty lines round it.
import type { EditorState, Extension, Line } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { isInCode, markupOf, shapesAt } from '../languages/markups.js';
import { Grid } from '../tables/Grid.js';
import { asTyped, insert, replace } from '../typing/changes.js';
import { goesOn, startOfWords } from './lines.js';

const closesBox = /^\{\{\/(?:callout|tab)\}\}/;

/** Enter, Shift-Enter, and the first letter on an empty line. */
export const paragraphs: Extension = [
  keymap.of([{ key: 'Enter', run: endParagraph, shift: breakLine }]),
  EditorView.inputHandler.of(startParagraph),
];

function endParagraph(view: EditorView): boolean {
  if (isInCode(view.state)) return false;
  if (!view.state.selection.main.empty) insert(view, '');
  partEmphasis(view);
  const { state } = view;
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  const { item, format } = markupOf(state);
  if (line.text === '') return onEmptyLine(view, line);
  if (item.test(line.text)) return false;
  const quote = (format === 'md' ? /^(?:> ?)+/ : /^::? ?/).exec(line.text)?.[0] ?? '';
  if (quote === '' && head < line.to && head <= startOfWords(state, line)) {
    view.dispatch(
      { changes: { from: line.from, insert: '\n\n' }, selection: { anchor: head + 2 } },
      asTyped,
    );
  } else if (goesOn(state, line)) return false;
  else if (quote === line.text) {
    // An empty line of a quote ends it, and takes the one above along.
    const above = state.doc.lineAt(Math.max(line.from - 1, 0));
    replace(view, above.text === quote.trimEnd() ? above.from : line.from, line.to, '\n');
  } else {
    const rest = state.sliceDoc(head, line.to);
    const gap = /^> ?\[!/.test(line.text) ? '' : `\n${quote.trimEnd()}`;
    // In PWP markup, a space would make the rest preformatted.
    const from = /^ *[=#]+ *$/.test(rest) ? line.to : head;
    replace(view, from, Math.max(from, line.to - rest.trimStart().length), `${gap}\n${quote}`);
  }
  return true;
}

/** By habit, Enter comes twice between paragraphs. At the end of a callout, that leaves it. */
function onEmptyLine(view: EditorView, line: Line): boolean {
  const [above, below] = neighbours(view.state, line);
  if (above?.text !== '') return false;
  if (below && closesBox.test(below.text)) replace(view, above.from, below.to, `${below.text}\n\n`);
  return !below || below.text === '' || closesBox.test(below.text);
}

/** Emphasis cannot reach into the next block, so it is closed here and opened again. A link stays whole. */
function partEmphasis(view: EditorView): void {
  const { state } = view;
  let at = state.selection.main.head;
  let [closers, openers] = ['', ''];
  const spans = shapesAt(state).filter((shape) => shape.kind === 'span');
  for (const { from, to, inner, look } of spans.sort((a, b) => a.to - a.from - (b.to - b.from))) {
    if (at <= from || at >= to) continue;
    if (at <= inner.from) at = from;
    else if (at >= inner.to || look === 'link') [at, closers, openers] = [to, '', ''];
    else {
      closers += state.sliceDoc(inner.to, to);
      openers = state.sliceDoc(from, inner.from) + openers;
    }
  }
  const spaceAt = (offset: number): number =>
    Number(closers !== '' && state.sliceDoc(offset, offset + 1) === ' ');
  const from = at - spaceAt(at - 1);
  view.dispatch({
    changes: { from, to: at + spaceAt(at), insert: closers + openers },
    selection: { anchor: from + closers.length },
  });
}

function breakLine(view: EditorView): boolean {
  const { state } = view;
  const line = state.doc.lineAt(state.selection.main.head);
  if (isInCode(state) || line.text === '') return false;
  insert(view, markupOf(state).breaks[startOfWords(state, line) > line.from ? 1 : 0]);
  return true;
}

/** A sign is left alone, as it may start an item or a row that is meant to join those round it. */
function startParagraph(view: EditorView, from: number, to: number, text: string): boolean {
  const { state } = view;
  const line = state.doc.lineAt(from);
  if (view.composing || line.length > 0 || from < to || !/^\p{L}/u.test(text) || isInCode(state)) {
    return false;
  }
  const [above, below] = neighbours(state, line);
  const joinsAbove = above?.text.trim() && (!goesOn(state, above) || Grid.at(state, above.to));
  const joinsBelow = below?.text.trim() && !/^(?:\{\{\/|:::|<\/|\{% end)/.test(below.text);
  if (!joinsAbove && !joinsBelow) return false;
  const lead = joinsAbove ? `\n${text}` : text;
  const changes = { from, insert: joinsBelow ? `${lead}\n` : lead };
  view.dispatch({ changes, selection: { anchor: from + lead.length }, userEvent: 'input.type' });
  return true;
}

function neighbours({ doc }: EditorState, { number }: Line): (Line | undefined)[] {
  return [number - 1, number + 1].map((at) =>
    at >= 1 && at <= doc.lines ? doc.line(at) : undefined,
  );
}
