import type { Language } from '@codemirror/language';
import { Facet, type EditorState, type Extension } from '@codemirror/state';
import type { Format } from '../../../links/endings.js';
import { markdownLanguage } from './markdown-language.js';
import { markdownReader } from './markdown-shapes.js';
import { pwpLanguage } from './pwp-language.js';
import { pwpReader } from './pwp-shapes.js';
import { longestDrawn, type Reader, type Shape } from './shapes.js';

/** What stands before and after a stretch of text. */
export type Pair = readonly [string, string];

/** What the editor must know of a markup. */
export interface Markup {
  readonly format: Format;
  readonly language: Language;
  readonly reader: Reader;
  readonly pairs: Readonly<Record<'bold' | 'italic' | 'strike' | 'code', Pair>>;
  /** What starts a line of each kind. */
  readonly prefixes: Readonly<Record<'bullets' | 'numbers' | 'tasks' | 'quote', string>>;
  /** The sign that a heading repeats for its level. */
  readonly heading: string;
  /** Matches the start of a list item: its indent, its sign, and any box. */
  readonly item: RegExp;
  readonly boxes: Pair;
  /** What stands before and after the cursor in each new block. */
  readonly blocks: Readonly<
    Record<'code' | 'callout' | 'formula' | 'diagram' | 'rule' | 'contents', Pair>
  >;
  /** At the end of a line, and within one. */
  readonly breaks: Pair;
  readonly table: string;
  /** What parts the cells of a row, and how the sign is written inside one. */
  readonly bar: Pair;
  /** A link to an address. */
  readonly link: (address: string, label: string) => string;
}

const firstDiagram = 'flowchart LR\n  Start --> End';

/** Both markups. */
export const markups: Readonly<Record<Format, Markup>> = {
  pwp: {
    format: 'pwp',
    language: pwpLanguage,
    reader: pwpReader,
    // The doubled signs also work round a path or a number.
    pairs: {
      bold: ['++', '++'],
      italic: ['//', '//'],
      strike: ['--', '--'],
      code: ['{{code}}', '{{/code}}'],
    },
    prefixes: { bullets: '* ', numbers: '# ', tasks: '* {{todo}} ', quote: ': ' },
    heading: '=',
    item: /^([*#]{0,2})([*#] )(\{\{(?:todo|done)\}\} )?/,
    boxes: ['{{todo}}', '{{done}}'],
    blocks: {
      code: [',!-\n', '\n-!'],
      callout: ['{{callout:note}}\n', '\n{{/callout}}'],
      formula: ['{{math}}\n', '\n{{/math}}'],
      diagram: [`{{diagram}}\n${firstDiagram}`, '\n{{/diagram}}'],
      rule: ['----\n\n', ''],
      contents: ['{{toc}}\n\n', ''],
    },
    breaks: [' -_\n', ' -_ '],
    table: '||- Heading -||- Heading -||\n||  ||  ||',
    bar: ['||', '!-|-!'],
    link: (address, label) => `[${address}|${label}]`,
  },
  md: {
    format: 'md',
    language: markdownLanguage,
    reader: markdownReader,
    pairs: { bold: ['**', '**'], italic: ['_', '_'], strike: ['~~', '~~'], code: ['`', '`'] },
    prefixes: { bullets: '- ', numbers: '1. ', tasks: '- [ ] ', quote: '> ' },
    heading: '#',
    item: /^([ \t]*)((?:[-*+]|\d+[.)]) )(\[[ xX]\] )?/,
    boxes: ['[ ]', '[x]'],
    blocks: {
      code: ['```\n', '\n```'],
      callout: ['> [!note]\n> ', ''],
      formula: ['$$\n', '\n$$'],
      diagram: [`\`\`\`mermaid\n${firstDiagram}`, '\n```'],
      rule: ['---\n\n', ''],
      contents: ['[TOC]\n\n', ''],
    },
    breaks: ['\\\n', '<br>'],
    table: '| Heading | Heading |\n| --- | --- |\n|  |  |',
    bar: ['|', '\\|'],
    link: (address, label) => `[${label}](${address.replace(/[()]/g, '\\$&')})`,
  },
};

const chosen = Facet.define<Markup, Markup>({ combine: ([markup = markups.pwp]) => markup });

/** Makes an editor's text one of a markup. */
export function inMarkup(format: Format): Extension {
  return [chosen.of(markups[format]), markups[format].language];
}

/** The markup of an editor's text. */
export function markupOf(state: EditorState): Markup {
  return state.facet(chosen);
}

/** The shapes that the cursor, or another place, is in or on the line of. */
export function shapesAt(state: EditorState, at = state.selection.main.head): Shape[] {
  if (state.doc.length > longestDrawn) return [];
  const { from, to } = state.doc.lineAt(at);
  return markupOf(state)
    .reader.shapes(state, { from, to })
    .filter((shape) =>
      shape.kind === 'item'
        ? from <= shape.from && shape.to <= to
        : shape.from <= at && at <= shape.to,
    );
}

/** Whether the cursor is where no markup applies. */
export function isInCode(state: EditorState): boolean {
  const { head } = state.selection.main;
  return shapesAt(state).some(
    (shape) =>
      (shape.kind === 'line' && /^pre|^aside/.test(shape.look)) ||
      (shape.kind === 'span' && shape.look === 'code' && shape.from < head && head < shape.to),
  );
}
