/** The shapes of Markdown's blocks. */
import type { EditorState, Line } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import { calloutLook, calloutName } from '../../../markup/content/callout-types.js';
import type { Range, Shape } from './shapes.js';

/** A node of the parser's tree. */
export interface Place {
  readonly state: EditorState;
  readonly node: SyntaxNode;
  readonly typed: () => string;
  /** Those of the node that are being drawn. */
  readonly lines: () => Line[];
}

/** A line with a look, and the signs on it. */
export function lineOf(
  { from, to }: Range,
  look: string,
  signs: Range[] = [],
): Shape & { kind: 'line' } {
  return { kind: 'line', look, from, to, signs: signs.map(({ from, to }) => ({ from, to })) };
}

/** A heading of either kind. */
export function heading({ state, node }: Place): Shape[] {
  const line = state.doc.lineAt(node.from);
  const look = `h${node.name.slice(-1)}`;
  const marks = node.getChildren('HeaderMark');
  if (node.name.startsWith('Setext')) {
    const underlines = marks.map((mark) => lineOf(state.doc.lineAt(mark.from), 'gap', [mark]));
    return [lineOf(line, look), ...underlines];
  }
  const withSpace = ({ from, to }: Range): Range => ({ from, to: Math.min(to + 1, line.to) });
  return [lineOf(line, look, marks.map(withSpace))];
}

/** An item's marker, once it has its space. */
export function item({ state, node }: Place): Shape[] {
  const line = state.doc.lineAt(node.from);
  const mark = node.getChild('ListMark');
  const after = mark && /^ +(?:(\[[ xX]\]) )?/.exec(line.text.slice(mark.to - line.from));
  if (!mark || !after) return [];
  let [depth, position] = [0, 0];
  for (let up: SyntaxNode | null = node; up; up = up.parent) {
    depth += Number(up.name === 'ListItem');
  }
  const isNumbered = node.parent?.name === 'OrderedList';
  for (let before = node.prevSibling; before && isNumbered; before = before.prevSibling) {
    position += Number(before.name === 'ListItem');
  }
  const start = node.parent?.from ?? 0;
  const [spaces, typedBox] = after;
  const to = mark.to + spaces.length;
  const indent = line.text.slice(0, mark.from - line.from);
  return [
    {
      kind: 'item',
      from: line.from + (/^(?: {0,3}> ?)+/.exec(indent)?.[0] ?? indent.trimEnd()).length,
      to,
      depth,
      number: isNumbered ? parseInt(state.sliceDoc(start, start + 20)) + position : undefined,
      box: typedBox ? { from: to - 4, to: to - 1, isDone: typedBox !== '[ ]' } : undefined,
    },
  ];
}

/** A quote, which may be a callout. */
export function quote({ state, node, lines }: Place): Shape[] {
  const first = state.doc.lineAt(node.from);
  const [opener, type, title] =
    /^> ?\[!([\w-]+)\][-+]? ?(.*)/.exec(state.sliceDoc(node.from, first.to)) ?? [];
  const look = type === undefined ? 'quote' : `callout alert-${calloutLook(type)}`;
  return lines().map((line) => {
    const signs = {
      from: line.from,
      to: line.from + (/^(?: *> ?)*/.exec(line.text)?.[0].length ?? 0),
    };
    if (line.from !== first.from || opener === undefined) return lineOf(line, look, [signs]);
    const top = lineOf(line, `${look} title`, [
      { from: line.from, to: line.to - (title ?? '').length },
    ]);
    return { ...top, label: title ? '' : calloutName(type ?? '') };
  });
}

/** MkDocs's callouts and tabs. */
export function indentedBox({ state, node, lines }: Place): Shape[] {
  const first = state.doc.lineAt(node.from);
  const [, type = 'quote', title] = /^\s*\S+ +([\w-]+)?[^"]*(?:"(.*)")?/.exec(first.text) ?? [];
  const look = `callout alert-${calloutLook(type)}`;
  return lines().map((line) => {
    if (line.from !== first.from) {
      const indent = /^ *(?![ \d*+-])/.exec(line.text)?.[0].length ?? 0;
      return lineOf(line, look, [{ from: line.from, to: line.from + indent }]);
    }
    return { ...lineOf(line, `${look} title`, [line]), label: title ?? calloutName(type) };
  });
}

/** Code between fences. */
export function fenced({ state, node, lines }: Place): Shape[] {
  const marks = node.getChildren('CodeMark');
  const info = node.getChild('CodeInfo');
  const owner = { from: node.from, to: node.to };
  return lines().map((line) => {
    const mark = marks.find(({ from }) => from >= line.from && from <= line.to);
    if (!mark) return lineOf(line, 'pre');
    const label = mark === marks[0] && info ? state.sliceDoc(info.from, info.to) : '';
    return { ...lineOf(line, 'pre fence', [{ from: mark.from, to: line.to }]), label, owner };
  });
}
