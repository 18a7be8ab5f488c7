/** What block constructs share in reading lines. */

import type { MarkdownIt, StateBlock } from 'markdown-it';

import type { Parent } from '../../tree.js';
import { addBlock, closeBlock, type Line, type Tree } from './construct.js';
import { chargeForLine } from './meter.js';

/** One of markdown-it's own rules for a block. */
export type LibraryRule = (
  state: StateBlock,
  line: number,
  end: number,
  silent: boolean,
) => boolean;

const bodyIndent = 4;
const codeFence = /^(?:`{3,}(?=[^`]*$)|~{3,})/;

/** Where a line starts after its indent, and after the marks of the quotes and lists round it. */
export function startOf(state: StateBlock, line: number): number {
  return (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
}

/** A line from there on, without white space at its end. */
export function lineText(state: StateBlock, line: number): string {
  return state.src.slice(startOf(state, line), state.eMarks[line]).trimEnd();
}

/** The lines after the first that are still inside the same quote or item, each with its text. */
export function* linesAfter({ state, line, endLine }: Line): Generator<[number, string]> {
  for (let next = line + 1; next < endLine; next++) {
    chargeForLine(state, next);
    if (!state.isEmpty(next) && (state.sCount[next] ?? 0) < state.blkIndent) return;
    yield [next, lineText(state, next)];
  }
}

/** The line that closes a block, past any code and any blocks of its kind within it. */
export function closingLine(at: Line, opener: RegExp, closer: RegExp): number | undefined {
  let depth = 1;
  let fence: string | undefined;
  for (const [line, text] of linesAfter(at)) {
    const sign = codeFence.exec(text)?.[0];
    if (fence !== undefined) fence = sign === text && text.startsWith(fence) ? undefined : fence;
    else if (sign !== undefined) fence = sign;
    else if (opener.test(text)) depth++;
    else if (closer.test(text) && --depth === 0) return line;
  }
  return undefined;
}

/** Reads the blocks between a line and the one that closes it, and moves past that. */
export function readBodyUpTo({ state, line }: Line, closer: number): void {
  const { lineMax } = state;
  // A paragraph's lazy lines would run on to `lineMax`.
  state.lineMax = closer;
  state.md.block.tokenize(state, line + 1, closer);
  state.lineMax = lineMax;
  state.line = closer + 1;
}

/** How much further the next line with any text is indented than this one, up to the usual four. */
export function indentOfBody({ state, line, endLine }: Line): number {
  const next = state.skipEmptyLines(line + 1);
  const further = (state.sCount[next] ?? 0) - (state.sCount[line] ?? 0);
  return next < endLine ? Math.max(0, Math.min(further, bodyIndent)) : 0;
}

/** Reads the blocks that are indented beneath a line, and moves past them. */
export function readIndentedBody(at: Line): void {
  const { state, line, endLine } = at;
  const { blkIndent } = state;
  const indent = indentOfBody(at);
  state.line = line + 1;
  if (indent === 0) return;
  state.blkIndent = (state.sCount[line] ?? 0) + indent;
  state.md.block.tokenize(state, line + 1, endLine);
  state.blkIndent = blkIndent;
}

/**
 * Makes the tokens for a title that is a part of the line.
 *
 * @param holder Gives the node that is to hold the title's own.
 */
export function addTitle(at: Line, title: string, holder: (tree: Tree) => Parent): void {
  const { state, line } = at;
  const start = startOf(state, line) + Math.max(lineText(state, line).lastIndexOf(title), 0);
  const enter = (tree: Tree): void => {
    tree.enter(holder(tree));
    tree.skipTo(start);
  };
  addBlock(at, enter, 1);
  const passage = state.push('inline', '', 0);
  passage.content = title.trim();
  passage.map = [line, line + 1];
  passage.children = [];
  closeBlock(at);
}

/** One of markdown-it's rules for a block, for a construct that wraps it. */
export function libraryRule(md: MarkdownIt, name: string): LibraryRule {
  const rule = md.block.ruler.getRules('').find((each) => each.name === name);
  if (!rule) throw new Error(`markdown-it has no rule ${name}.`);
  return rule;
}
