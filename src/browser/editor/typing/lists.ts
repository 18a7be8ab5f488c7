// The keys of lists, and of indents.
import type { ChangeSpec, EditorState, Line } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { isInCode, markupOf, shapesAt } from '../languages/markups.js';
import { asTyped, insert, selectedLines } from './changes.js';

interface Item {
  readonly line: Line;
  /** Spaces in Markdown, and the signs of the outer lists in PWP markup. */
  readonly indent: string;
  readonly sign: string;
}

const deepestPwp = 2;

/** Enter in a list starts the next item. In an empty item it goes up a level, or ends the list. */
export function continueList(view: EditorView): boolean {
  const { state } = view;
  const { item, boxes } = markupOf(state);
  const { head, empty } = state.selection.main;
  const line = state.doc.lineAt(head);
  const [marker, indent = '', sign = '', box] = item.exec(line.text) ?? [];
  if (marker === undefined || !empty || head < line.from + marker.length) return false;
  if (isInCode(state)) return false;
  if (line.text !== marker) {
    const next = sign.replace(/\d+/, (number) => String(Number(number) + 1));
    insert(view, `\n${indent}${next}${box ? `${boxes[0]} ` : ''}`);
    if (next !== sign) renumberBelow(view, indent, parseInt(sign));
  } else if (indent === '' || !indentItems(view, -1)) {
    const changes = { from: line.from, to: line.to, insert: '\n' };
    view.dispatch({ changes, selection: { anchor: line.from + 1 } }, asTyped);
  }
  return true;
}

/** After a new item, those that counted on from the one above count on from it. */
function renumberBelow(view: EditorView, indent: string, above: number): void {
  const { state } = view;
  const changes: ChangeSpec[] = [];
  const first = state.doc.lineAt(state.selection.main.head).number + 1;
  for (let at = first, number = above + 1; at <= state.doc.lines; at++) {
    const { from, text } = state.doc.line(at);
    if (text.startsWith(`${indent} `)) continue;
    if (!new RegExp(`^${indent}${number}[.)] `).test(text)) break;
    const start = from + indent.length;
    changes.push({ from: start, to: start + String(number).length, insert: String(++number) });
  }
  view.dispatch({ changes, userEvent: 'input.type' });
}

/** In a block of code, Tab indents. */
export function indentCode(view: EditorView): boolean {
  const isCode = shapesAt(view.state).some(
    (shape) => shape.kind === 'line' && shape.look === 'pre',
  );
  if (isCode && view.state.selection.main.empty) insert(view, '  ');
  return isCode && view.state.selection.main.empty;
}

/** Moves the selected items, with all beneath them, a level in or out. Outside a list it does nothing. */
export function indentItems(view: EditorView, by: 1 | -1): boolean {
  const { state } = view;
  const selected = selectedLines(state);
  const first = selected[0] && itemOn(state, selected[0]);
  if (!first || isInCode(state)) return false;

  const lines = [...selected];
  for (let at = first.line.number + lines.length; at <= state.doc.lines; at++) {
    const line = state.doc.line(at);
    const indent = itemOn(state, line)?.indent ?? /^ */.exec(line.text)?.[0] ?? '';
    if (indent.length <= first.indent.length) break;
    lines.push(line);
  }
  const change = markupOf(state).format === 'md' ? inMarkdown : inPwp;
  const changes = state.changes(change(state, first, lines, by));
  view.dispatch({ changes, selection: state.selection.map(changes, 1) }, asTyped);
  return true;
}

function itemOn(state: EditorState, line: Line): Item | undefined {
  const [, indent, sign = ''] = markupOf(state).item.exec(line.text) ?? [];
  return indent === undefined ? undefined : { line, indent, sign };
}

/** The nearest item above that is indented no further than some characters. */
function itemAbove(state: EditorState, { line }: Item, indent: number): Item | undefined {
  for (let at = line.number - 1; at > 0; at--) {
    const above = state.doc.line(at);
    const item = itemOn(state, above);
    if (item && item.indent.length <= indent) return item;
    if (!item && /^\S/.test(above.text)) break;
  }
  return undefined;
}

function inPwp(state: EditorState, first: Item, lines: readonly Line[], by: number): ChangeSpec {
  const items = lines.flatMap((line) => itemOn(state, line) ?? []);
  if (by < 0) {
    return items.map(({ line: { from }, indent }) => ({
      from,
      to: from + Math.min(indent.length, 1),
    }));
  }
  const sibling = itemAbove(state, first, first.indent.length);
  const hasRoom = items.every(({ indent }) => indent.length < deepestPwp);
  if (sibling?.indent.length !== first.indent.length || !hasRoom) return [];
  return items.map(({ line, indent }) => ({
    from: line.from + Math.min(indent.length, first.indent.length),
    insert: sibling.sign.trim(),
  }));
}

/** An item is inside the one above if it starts where that one's text does. */
function inMarkdown(
  state: EditorState,
  first: Item,
  lines: readonly Line[],
  by: number,
): ChangeSpec {
  const old = first.indent.length;
  const other = itemAbove(state, first, by > 0 ? old : old - 1);
  if (!other || (by > 0 && other.indent.length < old)) return [];
  const indent = by > 0 ? other.indent + ' '.repeat(other.sign.length) : other.indent;
  // Only a list that starts at 1 may follow its parent's text directly.
  const before = itemAbove(state, first, indent.length);
  const number = before?.indent.length === indent.length ? parseInt(before.sign) + 1 || 1 : 1;
  const digits = /^\d*/.exec(first.sign)?.[0].length ?? 0;
  return lines
    .filter(({ text }) => text.startsWith(first.indent) && text !== '')
    .map(({ from }) =>
      from === first.line.from && digits > 0
        ? { from, to: from + old + digits, insert: indent + String(number) }
        : { from, to: from + old, insert: indent },
    );
}
