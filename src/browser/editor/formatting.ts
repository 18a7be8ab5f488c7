// The changes that the toolbar and the keys make to the text.
import { startCompletion } from '@codemirror/autocomplete';
import { EditorSelection, type EditorState, type Line } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Markup, Pair } from './markups.js';

const asTyped = { scrollIntoView: true, userEvent: 'input' };
const deepestHeading = 3;

/** The commands, by the names that the toolbar's buttons carry. */
export const formatting: Readonly<Record<string, (view: EditorView, markup: Markup) => void>> = {
  heading: cycleHeading,
  bold: (view, { pairs }) => togglePair(view, pairs.bold),
  italic: (view, { pairs }) => togglePair(view, pairs.italic),
  strike: (view, { pairs }) => togglePair(view, pairs.strike),
  bullets: (view, markup) => togglePrefix(view, markup, markup.prefixes.bullets),
  numbers: (view, markup) => togglePrefix(view, markup, markup.prefixes.numbers),
  quote: (view, markup) => togglePrefix(view, markup, markup.prefixes.quote),
  table: (view, { table }) => insertTable(view, table),
  code: markCode,
  link: startLink,
};

/** Puts text in the place of the selection. */
export function insert(view: EditorView, text: string): void {
  view.dispatch(view.state.replaceSelection(text), asTyped);
}

/** Enter in a list starts the next item, or in an empty item ends the list. */
export function continueList(view: EditorView, { item }: Markup): boolean {
  const { head, empty } = view.state.selection.main;
  const line = view.state.doc.lineAt(head);
  const marker = item.exec(line.text)?.[0];
  if (marker === undefined || !empty || head < line.from + marker.length) return false;
  const next = marker.replace(/\d+/, (number) => String(Number(number) + 1)).replace('[x]', '[ ]');
  const ending = {
    changes: { from: line.from, to: line.to, insert: '\n' },
    selection: { anchor: line.from + 1 },
  };
  if (line.text === marker) view.dispatch(ending, asTyped);
  else insert(view, `\n${next}`);
  return true;
}

/** An address that is pasted over some words makes them a link. */
export function linkSelection(view: EditorView, { link }: Markup, pasted: string): boolean {
  const { from, to } = view.state.selection.main;
  const label = view.state.sliceDoc(from, to);
  // Words inside a link, or inside another address, are simply replaced.
  const isWords =
    /^[^\n[\]/]+$/.test(label) && /^\s?$/.test(view.state.sliceDoc(Math.max(from - 1, 0), from));
  if (!isWords || !/^https?:\/\/[^\s[\]|]+$/.test(pasted)) return false;
  insert(view, link(pasted, label));
  return true;
}

/** Within a line it marks the words, and otherwise makes a block. */
function markCode(view: EditorView, { pairs, codeBlock }: Markup): void {
  const lines = selectedLines(view.state);
  const [from, to] = [lines[0]?.from ?? 0, lines.at(-1)?.to ?? 0];
  if (lines.length === 1 && from < to) togglePair(view, pairs.code);
  else enclose(view, from, to, codeBlock);
}

function startLink(view: EditorView): void {
  const { from, to } = view.state.selection.main;
  enclose(view, from, to, ['[[', ']]']);
  startCompletion(view);
}

/** Leaves the cursor at the end of what it has enclosed. */
function enclose(view: EditorView, from: number, to: number, [open, close]: Pair): void {
  const changes = { from, to, insert: open + view.state.sliceDoc(from, to) + close };
  view.dispatch({ changes, selection: { anchor: to + open.length } }, asTyped);
}

function togglePair(view: EditorView, [open, close]: Pair): void {
  const { state } = view;
  const change = state.changeByRange((range) => {
    const word = range.empty ? (state.wordAt(range.head) ?? range) : range;
    // Neither markup allows a space just inside the signs.
    const text = state.sliceDoc(word.from, word.to);
    let from = word.to - text.trimStart().length;
    let to = from + text.trim().length;
    const core = text.trim();
    if (core.length > open.length + close.length && core.startsWith(open) && core.endsWith(close)) {
      [from, to] = [from + open.length, to - close.length];
    }
    const [start, end] = [Math.max(from - open.length, 0), to + close.length];
    const isOn = state.sliceDoc(start, from) === open && state.sliceDoc(to, end) === close;
    const shift = isOn ? -open.length : open.length;
    return {
      range: EditorSelection.range(from + shift, to + shift),
      changes: isOn
        ? [
            { from: start, to: from },
            { from: to, to: end },
          ]
        : [
            { from, insert: open },
            { from: to, insert: close },
          ],
    };
  });
  view.dispatch(change, asTyped);
}

function togglePrefix(view: EditorView, { item }: Markup, prefix: string): void {
  const all = selectedLines(view.state);
  const lines = all.length > 1 ? all.filter(({ length }) => length > 0) : all;
  const isOn = lines.every(({ text }) => text.startsWith(prefix));
  const changes = view.state.changes(
    lines.map(({ from, text }) => {
      // One kind of list takes the place of another, but a task keeps its box.
      const old = isOn ? prefix : item.test(prefix) && item.exec(text)?.[0].replace(/\[.*/, '');
      return { from, to: old ? from + old.length : from, insert: isOn ? '' : prefix };
    }),
  );
  view.dispatch({ changes, selection: view.state.selection.map(changes, 1) }, asTyped);
}

/** Makes the line a heading, then a deeper one, and at last plain text again. */
function cycleHeading(view: EditorView, { heading }: Markup): void {
  const { from, to, text } = view.state.doc.lineAt(view.state.selection.main.head);
  const level = new RegExp(`^${heading}*`).exec(text)?.[0].length ?? 0;
  const signs = new RegExp(`^${heading}+ *| +${heading}+ *$`, 'g');
  const words = level > 0 ? text.replace(signs, '') : text;
  const line = level < deepestHeading ? `${heading.repeat(level + 1)} ${words}` : words;
  const changes = { from, to, insert: line };
  view.dispatch({ changes, selection: { anchor: from + line.length } }, asTyped);
}

/** Puts a table below the line, and selects its first heading. */
function insertTable(view: EditorView, table: string): void {
  const line = view.state.doc.lineAt(view.state.selection.main.to);
  const text = `${line.length > 0 ? '\n\n' : ''}${table}\n`;
  const anchor = line.to + text.search(/\w/);
  const selection = { anchor, head: line.to + text.search(/(?<=\w) /) };
  view.dispatch({ changes: { from: line.to, insert: text }, selection }, asTyped);
}

/** A selection that ends at the start of a line leaves that line out. */
function selectedLines({ doc, selection: { main } }: EditorState): Line[] {
  const first = doc.lineAt(main.from).number;
  const last = doc.lineAt(Math.max(main.from, main.to - 1)).number;
  return Array.from({ length: last - first + 1 }, (_, offset) => doc.line(first + offset));
}
