// GitHub's footnotes. markdown-it-footnote takes quadratic time both to find references and to
// gather the notes, outside the page's budget, and its tokens do not tell where a note's text is.

import type { Env, MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';

import { endOf, matchAt } from '../../source/offsets.js';

const label = String.raw`\[\^([^\s[\]]{1,100})\]`;
const reference = new RegExp(label, 'y');
const definition = new RegExp(String.raw`${label}:[ \t]*`, 'y');

/** How far the later blocks of a note are indented. */
const indent = 4;

/** A plugin that makes `footnote_open` and `footnote_reference` tokens, whose `info` is the label. */
export function footnoteRules(md: MarkdownIt): void {
  md.block.ruler.before('reference', 'footnote', readNote, { alt: ['paragraph', 'reference'] });
  md.inline.ruler.after('image', 'footnote_reference', readReference);
}

/** The offset in the source at which the text of a `footnote_open` token's note starts. */
export function noteStart(token: Token): number {
  return Number(token.meta?.start);
}

/** The labels that the page defines, if it defines any. */
export function noteLabels(env: Env): Set<string> | undefined {
  return env.noteLabels as Set<string> | undefined;
}

function readNote(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const { bMarks, tShift, sCount, env } = state;
  const [start = 0, shift = 0, column = 0] = [bMarks[line], tShift[line], sCount[line]];
  const mark = column - state.blkIndent < indent && matchAt(definition, state.src, start + shift);
  if (!mark) return false;
  if (silent) return true;

  const open = state.push('footnote_open', 'li', 1);
  open.info = labelOf(mark);
  open.meta = { start: endOf(mark) };
  env.noteLabels = (noteLabels(env) ?? new Set()).add(open.info);

  // As markdown-it reads a list item: the rest of the line passes for an indented line of its own.
  state.blkIndent += indent;
  [bMarks[line], tShift[line], sCount[line]] = [endOf(mark), 0, state.blkIndent];
  state.md.block.tokenize(state, line, endLine);
  [bMarks[line], tShift[line], sCount[line]] = [start, shift, column];
  state.blkIndent -= indent;

  state.push('footnote_close', 'li', -1);
  return true;
}

/** Silent only in the search for the end of a link's label, where a reference is text. */
function readReference(state: StateInline, silent: boolean): boolean {
  const labels = noteLabels(state.env);
  const mark = labels && !silent && !state.linkLevel && matchAt(reference, state.src, state.pos);
  if (!mark || !labels.has(labelOf(mark))) return false;

  const token = state.push('footnote_reference', '', 0);
  token.info = labelOf(mark);
  token.content = mark[0];
  state.pos = endOf(mark);
  return true;
}

function labelOf(mark: RegExpExecArray): string {
  return mark[1]?.toLowerCase() ?? '';
}
