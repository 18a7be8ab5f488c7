import type { Language } from '@codemirror/language';
import type { Format } from './EditForm.js';
import { markdownLanguage } from './markdown-language.js';
import { pwpLanguage } from './pwp-language.js';

/** What stands before and after a stretch of text. */
export type Pair = readonly [string, string];

/** What the editor must know of a markup. */
export interface Markup {
  readonly language: Language;
  readonly pairs: Readonly<Record<'bold' | 'italic' | 'strike' | 'code', Pair>>;
  /** What starts a line of each kind. */
  readonly prefixes: Readonly<Record<'bullets' | 'numbers' | 'quote', string>>;
  /** The sign that a heading repeats for its level. */
  readonly heading: string;
  /** Matches the start of a list item. */
  readonly item: RegExp;
  readonly codeBlock: Pair;
  readonly table: string;
  /** A link to an address. */
  readonly link: (address: string, label: string) => string;
}

/** Both markups. */
export const markups: Readonly<Record<Format, Markup>> = {
  pwp: {
    language: pwpLanguage,
    // The doubled signs also work round a path or a number.
    pairs: { bold: ['++', '++'], italic: ['//', '//'], strike: ['--', '--'], code: ['!-', '-!'] },
    prefixes: { bullets: '* ', numbers: '# ', quote: ': ' },
    heading: '=',
    item: /^[*#]{1,3} /,
    codeBlock: [',!-\n', '\n-!'],
    table: '||- Heading -||- Heading -||\n|| Cell || Cell ||',
    link: (address, label) => `[${address}|${label}]`,
  },
  md: {
    language: markdownLanguage,
    pairs: { bold: ['**', '**'], italic: ['_', '_'], strike: ['~~', '~~'], code: ['`', '`'] },
    prefixes: { bullets: '- ', numbers: '1. ', quote: '> ' },
    heading: '#',
    item: /^ *(?:[-*+]|\d+[.)]) (?:\[[ x]\] )?/,
    codeBlock: ['```\n', '\n```'],
    table: '| Heading | Heading |\n| --- | --- |\n| Cell | Cell |',
    link: (address, label) => `[${label}](${address.replace(/[()]/g, '\\$&')})`,
  },
};
