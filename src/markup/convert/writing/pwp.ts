/** A page in PWP markup. Its items and quotes hold less than Markdown's, so some blocks step out of them. */

import { signOf } from '../../content/callout.js';
import { directivesFor } from '../../writing/page-facts.js';
import { escapedPwp } from '../../writing/spelling.js';
import {
  words,
  type Block,
  type Conversion,
  type List,
  type Plain,
  type Run,
  type Table,
  type Titled,
} from '../model.js';
import { Passages, type Setting } from './Passages.js';
import { pwpSpelling, pwpTargetFor } from './pwp-runs.js';

/** An escape or comment that a passage left open would find its end in this. */
const closers = '\n\n!-a-! !--a--!';

const settings = {
  paragraph: { around: (text) => text + closers, hasLines: true },
  line: { around: (text) => text + closers },
  item: { around: (text) => `* ${text}${closers}` },
  heading: { around: (text) => `= ${text}${closers}` },
  cell: { around: (text) => `|| ${text} || a ||${closers}` },
  title: { around: (text) => `{{callout:note|${text}}}${closers}` },
  term: { around: (text) => `; ${text}: a${closers}` },
} satisfies Record<string, Setting>;

const deepestList = 3;

/** Writes a page. */
export function writePwp({ title, aliases, blocks }: Plain, conversion: Conversion): string {
  const text = written(blocks, new Passages(conversion, pwpSpelling));
  return [directivesFor({ title, aliases }), text && `${text}\n`].filter(Boolean).join('\n');
}

/** A passage alone. */
export function pwpWords(runs: readonly Run[], conversion: Conversion): string {
  return new Passages(conversion, pwpSpelling).write(runs, settings.line);
}

function written(blocks: readonly Block[], passages: Passages): string {
  return blocks
    .map((block, at) => {
      const before = blocks[at - 1];
      const gap = before?.kind === 'hidden' ? '\n' : '\n\n';
      return (before ? gap : '') + writtenBlock(block, passages);
    })
    .join('');
}

function writtenBlock(block: Block, passages: Passages): string {
  switch (block.kind) {
    case 'paragraph': {
      const text = passages.write(block.runs, settings.paragraph);
      return /^(?:\{\{tags: [^{}]+\}\} ?)+$/.test(text) ? text.replaceAll('}} {{tags:', ',') : text;
    }
    case 'heading':
      return `${'='.repeat(block.level)} ${passages.write(block.runs, settings.heading)}`;
    case 'rule':
      return '----';
    case 'contents':
      return '{{toc}}';
    case 'subpages':
      return '{{subpages}}';
    case 'embed':
      return `{{include:${pwpTargetFor(block.aim, passages.conversion)}}}`;
    case 'hidden':
      return `!--${block.text.replace(/--(?=!)|-$/g, '$& ').replace(/^(?=[-!]|$)/, ' ')}--!`;
    case 'code':
      return verbatim('code', block.text, /^[\w+#.-]{1,30}$/.exec(block.language)?.[0]);
    case 'diagram':
      return verbatim('diagram', block.text);
    case 'formula':
      return verbatim('math', `${block.text}\n`);
    case 'quote':
      return finished(quoteLines(block.blocks, ':', passages));
    case 'aligned':
      return block.blocks
        .map((each) => aligned(each, block.side === 'center' ? '~' : '~~', passages))
        .join('\n\n');
    case 'callout': {
      const isKnown = /^[a-z]{1,30}$/.test(block.type);
      const title = isKnown || block.title.length > 0 ? block.title : [words(block.type)];
      const opener = `callout:${isKnown ? block.type : 'note'}${signOf(block.fold)}${title[0] ? '|' : ''}`;
      return box(opener, { ...block, title }, '/callout', passages);
    }
    case 'tabs':
      return block.tabs.map((tab) => box('tab:', tab, '/tab', passages)).join('\n');
    case 'terms':
      return finished(termLines(block.terms, '', passages));
    case 'list':
      return finished(listLines(block, '', passages));
    case 'table':
      return writtenTable(block, passages);
  }
}

function verbatim(name: string, text: string, language?: string): string {
  if (text.includes(`{{/${name}}}`)) return `,${escapedPwp(text.trimEnd())}`;
  return `{{${name}${language ? `:${language}` : ''}}}\n${text}{{/${name}}}`;
}

function box(
  opener: string,
  { title, blocks }: Titled,
  closer: string,
  passages: Passages,
): string {
  const top = `{{${opener}${passages.write(title, settings.title)}}}`;
  return [top, written(blocks, passages), `{{${closer}}}`].filter(Boolean).join('\n');
}

function aligned(block: Block, sign: string, passages: Passages): string {
  if (block.kind === 'paragraph') return `${sign} ${passages.write(block.runs, settings.line)}`;
  if (block.kind === 'heading') return `${sign} ${writtenBlock(block, passages)}`;
  passages.conversion.losses.add('Only paragraphs and headings stay centred or to the right.');
  return writtenBlock(block, passages);
}

function finished(lines: readonly string[]): string {
  return lines.join('\n').replace(/^\n|\n$/g, '');
}

/** With an empty line on each side, which ends the list or quote. */
function steppedOut(block: Block, of: string, passages: Passages): string[] {
  passages.conversion.losses.add(`Some blocks move out of ${of}, which cannot hold them.`);
  return ['', writtenBlock(block, passages), ''];
}

/** These are one piece to the parser, however many lines they have, and so can stand on an item's line. */
function asPiece(block: Block, passages: Passages): string | undefined {
  if (block.kind === 'paragraph') return passages.write(block.runs, settings.item);
  const text = ['code', 'diagram', 'formula', 'embed'].includes(block.kind)
    ? writtenBlock(block, passages)
    : '';
  return text.startsWith('{{') ? text : undefined;
}

function quoteLines(blocks: readonly Block[], signs: string, passages: Passages): string[] {
  return blocks.flatMap((block, at) => {
    const piece = asPiece(block, passages);
    const gap = ['paragraph', 'code'].includes(blocks[at - 1]?.kind ?? '') ? [signs] : [];
    if (piece !== undefined) return [...gap, `${signs} ${piece}`];
    if (block.kind !== 'quote') return steppedOut(block, 'a quote', passages);
    if (signs === '::') passages.conversion.losses.add('Quotes nest only two levels deep.');
    return [...gap, ...quoteLines(block.blocks, '::', passages)];
  });
}

function listLines({ start, items }: List, outer: string, passages: Passages): string[] {
  if ((start ?? 1) !== 1) passages.conversion.losses.add('Every numbered list starts at 1.');
  const signs = signsFor(outer, start === undefined ? '*' : '#', passages);
  return items.flatMap(({ isDone, blocks }) => {
    const box = isDone === undefined ? '' : ` {{${isDone ? 'done' : 'todo'}}}`;
    return itemLines(signs + box, signs, blocks, passages);
  });
}

function termLines(terms: readonly Titled[], outer: string, passages: Passages): string[] {
  const signs = signsFor(outer, ';', passages);
  return terms.flatMap(({ title, blocks }) =>
    itemLines(`${signs} ${passages.write(title, settings.term)}:`, signs, blocks, passages),
  );
}

function signsFor(outer: string, sign: string, { conversion }: Passages): string {
  if (outer.length === deepestList) conversion.losses.add('Lists nest only three levels deep.');
  return outer.slice(0, deepestList - 1) + sign;
}

function itemLines(
  start: string,
  signs: string,
  blocks: readonly Block[],
  passages: Passages,
): string[] {
  let line = start;
  const below: string[][] = [];
  for (const [at, block] of blocks.entries()) {
    const piece = below.length === 0 ? asPiece(block, passages) : undefined;
    const goesOn = block.kind === 'paragraph' && blocks[at - 1]?.kind === 'paragraph';
    if (piece !== undefined) line += (goesOn ? ' -_ ' : ' ') + piece;
    else if (block.kind === 'list') below.push(listLines(block, signs, passages));
    else if (block.kind === 'terms') below.push(termLines(block.terms, signs, passages));
    else below.push(steppedOut(block, 'a list item', passages));
  }
  return [line, ...below.flat()];
}

function writtenTable({ hasHead, rows }: Table, passages: Passages): string {
  const lines = rows.map((row, at) => {
    const edge = hasHead && at === 0 ? '-' : '';
    const cells = row.map(({ runs, side }) => {
      const sign = { center: '~', right: '~~', left: '' }[side ?? 'left'];
      return `${edge}${sign} ${passages.write(runs, settings.cell)} ${edge}`;
    });
    return `||${cells.join('||')}||`;
  });
  return lines.join('\n');
}
