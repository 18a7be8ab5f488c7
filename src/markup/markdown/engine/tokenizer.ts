// markdown-it tries each of its rules in turn at every line and sign, so each further rule would slow
// every page. Ours share one rule for blocks and one for inline markup, which go by the first character.

import { createRequire } from 'node:module';

import type { default as MarkdownItClass, MarkdownIt, StateBlock, StateInline } from 'markdown-it';

import { endOf, matchAt, testAt } from '../../source/offsets.js';
import type { BlockRule, Construct, InlineRule } from './construct.js';
import { destinations } from './destinations.js';
import { lineText, startOf } from './lines.js';
import { meter } from './meter.js';
import { plainRun } from './plain-run.js';

/** `plainRun` stops at these by itself. */
const commonMarkSigns = /[[<]/g;

/** A markdown-it that reads these constructs too, and charges its work to `env.budget`. */
export function makeTokenizer(constructs: readonly Construct[]): MarkdownIt {
  const Tokenizer = createRequire(import.meta.url)('markdown-it') as typeof MarkdownItClass;
  const md = new Tokenizer({ html: true }).use(meter).use(destinations);
  const blocks = byStart(constructs.flatMap(({ block }) => block ?? []));
  const inlines = byStart(constructs.flatMap(({ inline }) => inline ?? []));

  md.block.ruler.before('table', 'constructs', readBlock(blocks), {
    alt: ['paragraph', 'reference', 'blockquote', 'list'],
  });
  md.inline.ruler.before('linkify', 'constructs', readInline(inlines));
  const signs = [...inlines.keys()].join('').replace(commonMarkSigns, '');
  const startAt = ({ src }: StateInline, offset: number): boolean =>
    inlines.get(src.charAt(offset))?.some(({ pattern }) => testAt(pattern, src, offset)) ?? false;
  md.inline.ruler.at('text', plainRun({ pattern: `[${signs.replace(/./g, '\\$&')}]`, startAt }));
  for (const { plugin } of constructs) if (plugin) md.use(plugin);
  return md;
}

function byStart<Rule extends { starts: string }>(rules: readonly Rule[]): Map<string, Rule[]> {
  const table = new Map<string, Rule[]>();
  for (const rule of rules) {
    for (const sign of rule.starts) table.set(sign, [...(table.get(sign) ?? []), rule]);
  }
  return table;
}

function readBlock(table: ReadonlyMap<string, readonly BlockRule[]>) {
  return (state: StateBlock, line: number, endLine: number, silent: boolean): boolean => {
    const rules = table.get(state.src.charAt(startOf(state, line)));
    if (!rules || (state.sCount[line] ?? 0) - state.blkIndent >= 4) return false;
    const text = lineText(state, line);
    return rules.some((rule) => {
      const match = rule.pattern.exec(text);
      return match !== null && rule.read(match, { state, line, endLine, silent });
    });
  };
}

function readInline(table: ReadonlyMap<string, readonly InlineRule[]>) {
  return (state: StateInline, silent: boolean): boolean => {
    for (const rule of table.get(state.src.charAt(state.pos)) ?? []) {
      const match = matchAt(rule.pattern, state.src, state.pos);
      if (match && endOf(match) <= state.posMax && rule.read?.(match, state, silent)) return true;
    }
    return false;
  };
}
