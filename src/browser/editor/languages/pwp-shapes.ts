// This follows the server's passes, and uses its own code for what is hidden, for links and for emphasis.
import type { Text } from '@codemirror/state';
import { calloutLook, calloutName } from '../../../markup/content/callout-types.js';
import { findHidden } from '../../../markup/pwp/passes/find-hidden.js';
import { inlineShapes, masked, rowCells } from './pwp-inline.js';
import { span, type Range, type Reader, type Shape, type Slab } from './shapes.js';

/** What must be known of the whole text to read any line of it. */
interface Scan {
  readonly text: string;
  /** With the escapes, comments and code blanked out, line ends too. */
  readonly open: string;
  readonly hidden: readonly (Range & { readonly kind: string })[];
  readonly boxes: readonly (Range & { readonly look: string })[];
}

const scans = new WeakMap<Text, Scan>();

/** Paragraphs and lists are read from their starts, unless those are further away. */
const longestLead = 10_000;

const boxLine = /^\{\{(?:callout: ?([a-z]+)[-+]?\|?|tab:|(\/)(?:callout|tab))(.*)\}\} *$/gim;

/** Reads PWP markup. */
export const pwpReader: Reader = {
  slabs({ doc }) {
    const { text, open, hidden } = scanOf(doc);
    const tables = Array.from(
      open.matchAll(/^\|\|(?!--\s*$).*(?:\n\|\|.*)*/gm),
      ({ 0: rows, index }) => ({
        from: index,
        to: index + rows.length,
      }),
    );
    const isAlone = ({ from, to }: Range): boolean =>
      (text[from - 1] ?? '\n') === '\n' && (text[to] ?? '\n') === '\n';
    const drawn = hidden.filter(
      (each) =>
        isAlone(each) &&
        /^\{\{(?:math|diagram)\}\} *\n/.test(text.slice(each.from, each.from + 20)),
    );
    const slabs: Slab[] = [
      // A row that holds lines of code is no line to the editor.
      ...tables
        .filter(
          ({ from, to }) =>
            doc.lineAt(to).number - doc.lineAt(from).number <
            open.slice(from, to).split('\n').length,
        )
        .map((range) => ({ ...range, kind: 'table' as const })),
      ...drawn.map(({ from, to }) => ({ from, to, kind: 'drawn' as const })),
    ];
    return slabs.sort((a, b) => a.from - b.from);
  },

  shapes({ doc }, range) {
    const scan = scanOf(doc);
    const { open } = scan;
    const lead = Math.max(open.lastIndexOf('\n\n', range.from), range.from - longestLead, 0);
    const from = lead === 0 ? 0 : open.lastIndexOf('\n', lead) + 1;
    const end = open.indexOf('\n', range.to);
    const stretch = { from, to: end < 0 ? open.length : end };
    const touches = (each: Range): boolean => each.to >= stretch.from && each.from <= stretch.to;
    return [
      ...lineShapes(scan, stretch),
      ...scan.hidden.filter(touches).flatMap((each) => hiddenShapes(each, scan.text, stretch)),
    ];
  },

  cells: (row) => rowCells(masked(row, [...findHidden(row)])),
};

function scanOf(doc: Text): Scan {
  const known = scans.get(doc);
  if (known) return known;
  const text = doc.toString();
  const found = [...findHidden(text)];
  const open = masked(text, found);
  const boxes: Scan['boxes'][number][] = [];
  const unclosed: { from: number; to: number; look: string }[] = [];
  for (const { 0: line, 1: type = 'quote', 2: closes, index } of open.matchAll(boxLine)) {
    const box = closes ? unclosed.pop() : { from: index, to: text.length, look: calloutLook(type) };
    if (box && closes) box.to = index + line.length;
    else if (box) for (const list of [boxes, unclosed]) list.push(box);
  }
  const hidden = found.map(({ kind, start, end }) => ({ kind, from: start, to: end }));
  const scan = { text, open, hidden, boxes };
  scans.set(doc, scan);
  return scan;
}

function lineShapes({ open, boxes }: Scan, stretch: Range): Shape[] {
  const shapes: Shape[][] = [];
  let counts: number[] = [];
  let paragraph: Range | undefined;
  const endParagraph = (): void => {
    if (paragraph) shapes.push(inlineShapes(open, paragraph));
    paragraph = undefined;
  };
  let from = stretch.from;
  for (const line of open.slice(from, stretch.to).split('\n')) {
    const range = { from, to: from + line.length };
    from = range.to + 1;
    const box = boxes.findLast((each) => each.from <= range.from && range.to <= each.to);
    if (box) shapes.push([{ kind: 'line', look: `callout alert-${box.look}`, ...range }]);

    const [marker, signs] = /^([*#]{1,3}) *(?:\{\{(?:todo|done)\}\} ?)?/.exec(line) ?? [];
    counts = signs ? counts.slice(0, signs.length) : [];
    if (signs) {
      counts[signs.length - 1] = signs.endsWith('#') ? (counts[signs.length - 1] ?? 0) + 1 : 0;
    }
    const own =
      marker && signs ? itemShapes(open, range, marker, counts) : blockShapes(open, range);
    if (own || line.trim() === '') endParagraph();
    else paragraph = { from: paragraph?.from ?? range.from, to: range.to };
    shapes.push(own ?? []);
  }
  endParagraph();
  return shapes.flat();
}

function itemShapes(open: string, line: Range, marker: string, counts: readonly number[]): Shape[] {
  const [from, to, at] = [line.from, line.from + marker.length, marker.indexOf('{')];
  const box = {
    from: from + at,
    to: from + at + '{{todo}}'.length,
    isDone: marker.includes('done'),
  };
  const count = counts.at(-1);
  const number = count === 0 ? undefined : count;
  const item = {
    kind: 'item',
    from,
    to,
    depth: counts.length,
    number,
    box: at < 0 ? undefined : box,
  } as const;
  // A sign alone may yet become `**bold**`, or get its space.
  const isBegun = to < line.to || marker.endsWith(' ');
  return [...(isBegun ? [item] : []), ...inlineShapes(open, { from: to, to: line.to })];
}

/** How a line may start and end, and its look. */
const blockRules: readonly (readonly [RegExp, (match: RegExpExecArray) => string])[] = [
  [/^(~{0,2} ?(={1,6}) *)(?:.*?[^=\s])?( *=+ *)?$/, ({ 2: level = '' }) => `h${level.length}`],
  [/^(-{4,})()()$/, () => 'rule'],
  [/^(~~? *)/, ([signs]) => (signs.startsWith('~~') ? 'right' : 'center')],
  [/^(::? *)/, () => 'quote'],
  [/^(,| (?=.*\S))/, () => 'pre'],
  [/^(!\??) */, () => 'note'],
  [/^()(?=;)/, () => 'plain'],
];

function blockShapes(open: string, range: Range): Shape[] | undefined {
  const { from, to } = range;
  const line = open.slice(from, to);
  if (line.startsWith('||')) {
    return rowCells(line).flatMap(({ start, end }) =>
      inlineShapes(open, { from: from + start, to: from + end }),
    );
  }
  const [, type, closes, title] = new RegExp(boxLine.source, 'i').exec(line) ?? [];
  if (title !== undefined) {
    const end = from + line.lastIndexOf('}}');
    const signs = [
      { from, to: end - title.length },
      { from: end, to },
    ];
    const label = title || closes ? '' : calloutName(type ?? '');
    return [{ kind: 'line', look: closes ? 'gap' : 'title', ...range, signs, label }];
  }
  for (const [pattern, lookOf] of blockRules) {
    const match = line.length < 5000 ? pattern.exec(line) : null;
    if (!match) continue;
    const words = { from: from + (match[1] ?? '').length, to: to - (match[3] ?? '').length };
    const signs = [
      { from, to: words.from },
      { from: words.to, to },
    ];
    return [{ kind: 'line', look: lookOf(match), ...range, signs }, ...inlineShapes(open, words)];
  }
  return undefined;
}

function hiddenShapes(hidden: Scan['hidden'][number], text: string, stretch: Range): Shape[] {
  const { kind, from, to } = hidden;
  const typed = text.slice(from, to);
  if (kind === 'comment') return [span('aside', hidden)];
  const [opener = '', name, language] = /^\{\{(\w+):? ?([^}]*)\}\}|^!-/.exec(typed) ?? [];
  const closer = name ? name.length + '{{/}}'.length : opener.length;
  const isListing = name ? /^\S+ *\n/.test(typed) : text[from - 1] === ',' && typed.includes('\n');
  if (!isListing) {
    if (name && name !== 'code') return typed.includes('\n') ? [] : [{ kind: 'drawn', from, to }];
    return [span(name ?? 'plain', hidden, opener.length, closer)];
  }

  const shapes: Shape[] = [];
  let start = text.lastIndexOf('\n', from) + 1;
  for (const line of text.slice(start, to).split('\n')) {
    const range = { from: start, to: start + line.length };
    start = range.to + 1;
    if (range.to < stretch.from || range.from > stretch.to) continue;
    const signs = [
      ...(range.from <= from ? [{ from, to: from + opener.length }] : []),
      ...(range.to === to ? [{ from: to - closer, to }] : []),
    ];
    const look = signs.length > 0 && line.length <= opener.length + closer ? 'pre fence' : 'pre';
    const label = range.from <= from ? (language ?? '') : '';
    shapes.push({ kind: 'line', look, ...range, signs, label, owner: hidden });
  }
  return shapes;
}
