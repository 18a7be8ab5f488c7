/** A page in Markdown. */

import { signOf } from '../../content/callout.js';
import { isTypeableTag } from '../../markdown/inline/tag.js';
import { frontMatterOf } from '../../writing/page-facts.js';
import type { Block, Conversion, Item, List, Plain, Run, Table, Titled } from '../model.js';
import { isGap } from '../reading/tidy.js';
import { fenceFor, inBrackets, markdownSpelling } from './markdown-runs.js';
import { Passages, type Setting } from './Passages.js';

const settings = {
  paragraph: { around: (text) => `Before\n\n${text}`, hasLines: true },
  heading: { around: (text) => `## ${text}` },
  cell: { around: (text) => `| ${text} | a |\n| - | - |`, isCell: true },
  title: { around: (text) => `> [!note] ${text}` },
  tab: { around: (text) => `=== "${text}"` },
  term: { around: (text) => `${text}\n:   a` },
} satisfies Record<string, Setting>;

/** Writes a page. Tags at its top, and those that `#` cannot spell, go into the front matter. */
export function writeMarkdown({ title, aliases, blocks }: Plain, conversion: Conversion): string {
  const tagsOf = (block: Block, at: number): string[] => {
    const runs = block.kind === 'paragraph' ? block.runs.filter((run) => !isGap(run)) : [];
    const names = runs.flatMap((run) => (run.kind === 'tag' ? run.text : []));
    return names.length === runs.length && (at === 0 || !names.every(isTypeableTag)) ? names : [];
  };
  const body = blocks.filter((block, at) => tagsOf(block, at).length === 0);
  const top = frontMatterOf({ title, aliases, tags: blocks.flatMap(tagsOf) });
  const text = written(body, new Passages(conversion, markdownSpelling));
  return [top, text && `${text}\n`].filter(Boolean).join('\n');
}

/** A passage alone. */
export function markdownWords(runs: readonly Run[], conversion: Conversion): string {
  return new Passages(conversion, markdownSpelling).write(runs, settings.paragraph);
}

function written(blocks: readonly Block[], passages: Passages, inItem = false): string {
  let [text, twins] = ['', 0];
  for (const [at, block] of blocks.entries()) {
    const before = blocks[at - 1];
    twins = before && areTwins(before, block) ? twins + 1 : 0;
    const isTight = before?.kind === 'hidden' || (inItem && mayInterrupt(before, block));
    if (before) text += isTight ? '\n' : '\n\n';
    // At the top, three hyphens could open front matter.
    const own = at === 0 && block.kind === 'rule' ? '___' : writtenBlock(block, passages, twins);
    // After a term's meaning, any line above a colon would be the next term.
    text += before?.kind === 'terms' && /^.*\n+ *[:~]/.test(own) ? `<!-- -->\n${own}` : own;
  }
  return text;
}

/** Two such blocks would run together, unless the second is marked as another. */
function areTwins(a: Block, b: Block): boolean {
  if (a.kind !== 'list' || b.kind !== 'list') return a.kind === 'tabs' && b.kind === 'tabs';
  return (a.start === undefined) === (b.start === undefined);
}

function mayInterrupt(before: Block | undefined, block: Block): boolean {
  if (before?.kind !== 'paragraph' || block.kind !== 'list') return false;
  return (block.start ?? 1) === 1 && block.items[0]?.blocks[0]?.kind === 'paragraph';
}

function writtenBlock(block: Block, passages: Passages, twins: number): string {
  const body = ({ blocks }: Pick<Titled, 'blocks'>): string => written(blocks, passages);
  switch (block.kind) {
    case 'paragraph':
      return passages.write(block.runs, settings.paragraph);
    case 'heading':
      return `${'#'.repeat(block.level)} ${passages.write(block.runs, settings.heading)}`;
    case 'rule':
      return '---';
    case 'contents':
      return '[TOC]';
    case 'subpages':
      return '[[_TOSP_]]';
    case 'embed':
      return `![[${inBrackets(block.aim, passages)}]]`;
    case 'hidden':
      return block.text === '(+)' ? '<!--(+)-->' : `<!-- ${hidden(block.text)} -->`;
    case 'code':
      return fenced(block.language.replace(/^(?:math|mermaid)$|`/, ''), block.text);
    case 'diagram':
      return fenced('mermaid', block.text);
    case 'formula':
      return /\$\$|\n\s*\n|%%/.test(block.text) || block.text === ''
        ? fenced('math', `${block.text}\n`)
        : `$$\n${block.text}\n$$`;
    case 'quote':
      return prefixed(body(block), '> ');
    case 'aligned':
      return `<div align="${block.side}">\n\n${body(block)}\n\n</div>`;
    case 'callout': {
      const top = `[!${block.type}]${signOf(block.fold)} ${passages.write(block.title, settings.title)}`;
      const gap = block.blocks[0]?.kind === 'paragraph' ? '\n' : '\n\n';
      return prefixed(`${top.trimEnd()}${gap}${body(block)}`.trimEnd(), '> ');
    }
    case 'tabs':
      return block.tabs
        .map((tab, at) => {
          const label = passages.write(tab.title, settings.tab) || ' ';
          const top = `===${twins > 0 && at === 0 ? '!' : ''} "${label}"`;
          return `${top}\n\n${prefixed(body(tab), '    ')}`.trimEnd();
        })
        .join('\n\n');
    case 'terms':
      return block.terms.map((term, at) => writtenTerm(term, at, passages)).join('\n\n');
    case 'list':
      return writtenList(block, passages, twins % 2 === 1);
    case 'table':
      return writtenTable(block, passages);
  }
}

function writtenTerm({ title, blocks }: Titled, at: number, passages: Passages): string {
  const [term, meaning] = [passages.write(title, settings.term), written(blocks, passages)];
  if (meaning === '' || (term === '' && at === 0)) return term + meaning;
  return `${term && `${term}\n`}:   ${prefixed(meaning, '    ').trimStart()}`;
}

function writtenList({ start, items }: List, passages: Passages, isTwin: boolean): string {
  const writtenItem = ({ isDone, blocks }: Item, at: number): string => {
    const bullet = isTwin ? '* ' : '- ';
    const marker = start === undefined ? bullet : `${start + at}${isTwin ? ')' : '.'} `;
    const text = written(blocks, passages, true);
    const startsWithWords = blocks[0]?.kind === 'paragraph';
    // A box needs something after it.
    const box = isDone === undefined ? '' : `[${isDone ? 'x' : ' '}] `;
    const content = startsWithWords ? box + text : `${box && `${box}<!-- -->\n`}\n${text}`;
    const lines = prefixed(content, ' '.repeat(marker.length)).replace(/^ +/, '');
    return ((lines.startsWith('\n') ? marker.trimEnd() : marker) + lines).trimEnd();
  };
  const texts = items.map(writtenItem);
  return texts.join(texts.some((text) => text.includes('\n\n')) ? '\n\n' : '\n');
}

/** A table here must have a head, and aligns whole columns. */
function writtenTable({ hasHead, rows }: Table, passages: Passages): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const lines = rows.map((row) => line(row.map(({ runs }) => passages.write(runs, settings.cell))));
  const last = rows.at(-1) ?? [];
  const head = hasHead ? lines.shift() : line(last.map(() => ''));
  const rules = { center: ':---:', right: '---:', left: '---' };
  return [head, line(last.map(({ side }) => rules[side ?? 'left'])), ...lines].join('\n');
}

function hidden(text: string): string {
  return text.replace(/--(?=>)|<!(?=--)/g, '$& ');
}

function fenced(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}${fence}`;
}

function prefixed(text: string, prefix: string): string {
  return text
    .split('\n')
    .map((line) => (line === '' ? prefix.trimEnd() : prefix + line))
    .join('\n');
}
