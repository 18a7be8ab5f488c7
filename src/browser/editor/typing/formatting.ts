// The changes that the toolbar and the keys make to the text.
import { startCompletion } from '@codemirror/autocomplete';
import type { Line } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { markupOf, type Markup, type Pair } from '../languages/markups.js';
import { Grid } from '../tables/Grid.js';
import { asTyped, gapsAround, insert, replace, selectedLines } from './changes.js';
import { togglePair } from './emphasis.js';

type ListKind = 'bullets' | 'numbers' | 'tasks';

const deepestHeading = 3;

/** A cell holds only words. */
const forCells = new Set(['bold', 'italic', 'strike', 'code', 'link']);

const commands: Readonly<Record<string, (view: EditorView, markup: Markup) => void>> = {
  heading: setHeading,
  heading1: (view, markup) => setHeading(view, markup, 1),
  heading2: (view, markup) => setHeading(view, markup, 2),
  heading3: (view, markup) => setHeading(view, markup, 3),
  bold: (view, { pairs }) => togglePair(view, pairs.bold),
  italic: (view, { pairs }) => togglePair(view, pairs.italic),
  strike: (view, { pairs }) => togglePair(view, pairs.strike),
  bullets: (view, markup) => toggleList(view, markup, 'bullets'),
  numbers: (view, markup) => toggleList(view, markup, 'numbers'),
  tasks: (view, markup) => toggleList(view, markup, 'tasks'),
  quote: (view, markup) => togglePrefix(view, markup.prefixes.quote),
  table: insertTable,
  callout: (view, { blocks }) => addBlock(view, blocks.callout),
  formula: (view, { blocks }) => addBlock(view, blocks.formula),
  diagram: (view, { blocks }) => addBlock(view, blocks.diagram),
  rule: (view, { blocks }) => addBlock(view, blocks.rule),
  contents: (view, { blocks }) => addBlock(view, blocks.contents),
  code: markCode,
  link: startLink,
};

/** Runs a command, by the name that the toolbar's buttons and the slash menu give. */
export function format(view: EditorView, command: string): void {
  const { state } = view;
  const touchesTable = selectedLines(state).some(({ from }) => Grid.at(state, from));
  if (!touchesTable || forCells.has(command)) commands[command]?.(view, markupOf(state));
}

/** An address that is pasted over some words makes them a link. */
export function linkSelection(view: EditorView, pasted: string): boolean {
  const { from, to } = view.state.selection.main;
  const label = view.state.sliceDoc(from, to);
  // Words inside a link, or inside another address, are simply replaced.
  const isWords =
    /^[^\n[\]/]+$/.test(label) && /^\s?$/.test(view.state.sliceDoc(Math.max(from - 1, 0), from));
  if (!isWords || !/^https?:\/\/[^\s[\]|]+$/.test(pasted)) return false;
  insert(view, markupOf(view.state).link(pasted, label));
  return true;
}

/** Within a line it marks the words, and otherwise makes a block. */
function markCode(view: EditorView, { pairs, blocks }: Markup): void {
  const lines = selectedLines(view.state);
  const [from, to] = [lines[0]?.from ?? 0, lines.at(-1)?.to ?? 0];
  if ((lines.length === 1 && from < to) || Grid.at(view.state, from)) togglePair(view, pairs.code);
  else enclose(view, from, to, blocks.code);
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

/** Among several lines, the empty ones are left alone. */
function linesToMark({ state }: EditorView): Line[] {
  const all = selectedLines(state);
  return all.length > 1 ? all.filter(({ length }) => length > 0) : all;
}

function togglePrefix(view: EditorView, prefix: string): void {
  const lines = linesToMark(view);
  const isOn = lines.every(({ text }) => text.startsWith(prefix) || text === prefix.trimEnd());
  const changes = view.state.changes(
    lines.map(({ from, to }) =>
      isOn ? { from, to: Math.min(from + prefix.length, to) } : { from, insert: prefix },
    ),
  );
  view.dispatch({ changes, selection: view.state.selection.map(changes, 1) }, asTyped);
}

/** One kind of list takes the place of another, at the same depth. A task that gets a number keeps its box. */
function toggleList(view: EditorView, { item, prefixes }: Markup, kind: ListKind): void {
  const lines = linesToMark(view);
  const kindOf = (text: string): ListKind | undefined => {
    const [, , sign, box] = item.exec(text) ?? [];
    if (sign === undefined) return undefined;
    if (box && kind !== 'numbers') return 'tasks';
    return /[\d#]/.test(sign) ? 'numbers' : 'bullets';
  };
  const isOn = lines.every(({ text }) => kindOf(text) === kind);
  const changes = view.state.changes(
    lines.map(({ from, text }, at) => {
      const [marker = '', indent = '', , box = ''] = item.exec(text) ?? [];
      const own = {
        bullets: prefixes.bullets,
        numbers: prefixes.numbers.replace('1', String(at + 1)) + box,
        tasks: box ? prefixes.bullets + box : prefixes.tasks,
      }[kind];
      return { from, to: from + marker.length, insert: isOn ? '' : indent + own };
    }),
  );
  view.dispatch({ changes, selection: view.state.selection.map(changes, 1) }, asTyped);
}

/** Starts a block on the cursor's line if that is empty, and else below it. */
function addBlock(view: EditorView, [open, close]: Pair): void {
  const { doc, selection } = view.state;
  const line = doc.lineAt(selection.main.to);
  const [lead, trail] = gapsAround(view.state, line.to);
  const end = close === '' || trail !== '' || line.to < doc.length ? trail : '\n';
  const changes = { from: line.to, insert: lead + open + close + end };
  view.dispatch({ changes, selection: { anchor: line.to + lead.length + open.length } }, asTyped);
}

/** Makes the line a heading of some level. Without one: a heading, then a deeper one, and at last plain text again. */
function setHeading(view: EditorView, { heading, format }: Markup, wanted?: number): void {
  const { from, to, text } = view.state.doc.lineAt(view.state.selection.main.head);
  // In Markdown, `#word` is a tag.
  const old =
    new RegExp(`^${heading}+${format === 'md' ? '(?= |$)' : ''}`).exec(text)?.[0].length ?? 0;
  const level = wanted ?? (old < deepestHeading ? old + 1 : 0);
  const signs = new RegExp(`^${heading}+ *| +${heading}+ *$`, 'g');
  const words = old > 0 ? text.replace(signs, '') : text;
  const line = level > 0 ? `${heading.repeat(level)} ${words}` : words;
  replace(view, from, to, line);
}

/** Adds a table, and selects its first heading. */
function insertTable(view: EditorView, { table }: Markup): void {
  const start = table.search(/\w/);
  addBlock(view, [table.slice(0, start), table.slice(start)]);
  const { head } = view.state.selection.main;
  view.dispatch({ selection: { anchor: head, head: head + table.slice(start).indexOf(' ') } });
}
