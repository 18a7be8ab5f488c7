/** A passage in Markdown. */

import { anchorSuffix } from '../../../links/addresses.js';
import { mediumOf } from '../../../links/endings.js';
import type { Aim, LinkRun, MediaRun, Run, Style } from '../model.js';
import { anchorInBrackets, nameFor } from './names.js';
import { leadOf, withMarkers, type Care, type Manner, type Spelling } from './Passages.js';

const markers: Record<Care, Partial<Record<Style, string>>> = {
  none: { strong: '**', em: '_', del: '~~', mark: '==' },
  some: { strong: '**', em: '*', del: '~~', mark: '==' },
  all: {},
};

/** These could pair with something in another passage, or depend on what holds this one. */
const reachesOut = String.raw`(?<=%)%|\$(?=\$)|(?<=\[)\[|<(?=[A-Za-z/!])|^\[(?=!|[ xX]\])|^[-+*](?=[-+* ]*$)|^[:{]`;

const likelyMarkup = [
  String.raw`[\\\x60[\]$^{]|(?<! )\*|\*(?! )|(?<![^\W_])_|_(?![^\W_])`,
  String.raw`&(?=#?\w+;)|([~=+])(?=\1)|(?<!\S)#|:(?=\S)|(?<=\w)@|(?<=www)\.|!$`,
  String.raw`^[-+>=|!?~]|(?<=^\d{1,9})[.)]`,
].join('|');

const toEscape: Record<Care, RegExp> = {
  none: new RegExp(reachesOut, 'gm'),
  some: new RegExp(`${reachesOut}|${likelyMarkup}`, 'gim'),
  all: /[!-/:-@[-`{-~]/g,
};

/** Markdown has all that a run can be, if need be as HTML. */
export const markdownSpelling: Spelling = {
  fit: (runs) => runs,
  write(runs, manner) {
    const text = written(runs, manner);
    return manner.isCell ? text.replaceAll('|', '\\|') : text;
  },
};

/** A link's target in double brackets. */
export function inBrackets(aim: Aim, { conversion }: Pick<Manner, 'conversion'>): string {
  if (aim.kind === 'address') return aim.href;
  return nameFor(aim, 'markdown-name', conversion) + anchorInBrackets(aim.anchor, ' ');
}

function written(runs: readonly Run[], manner: Manner): string {
  return withMarkers(
    runs,
    (run, at) => writtenRun(run, leadOf(runs, at), manner),
    (style) => {
      const marker = markers[manner.care][style];
      return marker ? [marker, marker] : [`<${style}>`, `</${style}>`];
    },
  );
}

function writtenRun(run: Run, lead: string, manner: Manner): string {
  const { care, hasLines } = manner;
  switch (run.kind) {
    case 'text': {
      const text = hasLines && care !== 'all' ? run.text : run.text.replaceAll('\n', ' ');
      return escaped(lead + text, manner).slice(lead.length);
    }
    case 'code':
      return codeSpan(run.text);
    case 'tag':
      return `#${run.text}`;
    case 'break':
      return hasLines && care !== 'all' ? '\\\n' : '<br>';
    case 'maths': {
      const text = run.text.replaceAll('\n', ' ');
      if (run.isDisplayed) return `$$${text}$$`;
      return care === 'none' ? `$${text}$` : `$\`${text}\`$`;
    }
    case 'link':
      return link(run, manner);
    case 'media':
      return media(run, manner);
  }
}

/** In a cell, every bar is escaped afterwards. */
function escaped(text: string, { care, isCell }: Manner): string {
  return text.replace(toEscape[care], (sign) => (isCell && sign === '|' ? sign : `\\${sign}`));
}

/** A run of backticks that is longer than any in a text. */
export function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return '`'.repeat(Math.max(longest + 1, shortest));
}

function codeSpan(text: string): string {
  const [fence, space] = [fenceFor(text, 1), /^`|`$/.test(text) ? ' ' : ''];
  return fence + space + text + space + fence;
}

function link({ aim, label, tip }: LinkRun, manner: Manner): string {
  const [first] = label;
  const isWords = label.length === 1 && first?.kind === 'text' && first.styles.length === 0;
  const words = isWords && tip === undefined ? first.text : undefined;
  if (words !== undefined && manner.care !== 'all') {
    if (aim.kind === 'address') {
      const isOwn = ['', 'mailto:', 'http://'].some((scheme) => scheme + words === aim.href);
      if (isOwn && manner.care === 'none') return words;
      if (words === aim.href && /^\w+:/.test(words)) return `<${words}>`;
    } else if (aim.lead?.kind === 'page' && aim.typed.spelling !== 'address') {
      const name = inBrackets(aim, manner);
      if (name.split('#')[0] === words) return `[[${name}]]`;
      // The label of a link to a missing page could be taken for the page.
      if (aim.lead.exists && !/[[\]|\n]|%%/.test(words) && !mediumOf(words)) {
        return `[[${name}|${words}]]`;
      }
    }
  }
  return `[${written(label, { ...manner, hasLines: false })}](${destination(aim, tip, manner)})`;
}

function media({ aim, alt, size, tip }: MediaRun, manner: Manner): string {
  const words = escaped(alt, { ...manner, care: 'none' }).replace(/(?<!\\)[[\]*`]|\\$/g, '\\$&');
  return `![${words}${size && `|${size}`}](${destination(aim, tip, manner)})`;
}

function destination(aim: Aim, tip: string | undefined, { conversion }: Manner): string {
  const address =
    aim.kind === 'address'
      ? aim.href
      : nameFor(aim, 'address', conversion) + anchorSuffix(aim.anchor);
  const quoted = tip?.replace(/\s+/g, ' ').replace(/["\\&%]/g, '\\$&');
  return address.replace(/[()]|&(?=#?\w+;)|(?<=%)%/g, '\\$&') + (quoted ? ` "${quoted}"` : '');
}
