// GitHub's footnotes. markdown-it-footnote takes quadratic time both to find references and to
// gather the notes, outside the page's budget, and its tokens do not tell where a note's text is.

import type { Env } from 'markdown-it';

import { addBlock, addInline, closeBlock, type Construct, type Step } from '../engine/construct.js';
import { startOf } from '../engine/lines.js';
import { budgetOf } from '../engine/meter.js';

const label = String.raw`\[\^([^\s[\]]{1,100})\]`;

/** How far the later blocks of a note are indented. */
const indent = 4;

/** `[^a]`, and a line `[^a]: The note`. */
export const footnote: Construct = {
  block: {
    starts: '[',
    pattern: new RegExp(String.raw`^${label}:[ \t]*`),
    read([mark, typed = ''], at) {
      const { state, line, endLine } = at;
      // In a list, the next item or a note's own line ends the one before.
      if (at.silent) return state.parentType !== 'blockquote' && state.parentType !== 'table';
      const { bMarks, tShift, sCount, env } = state;
      const saved = [bMarks[line] ?? 0, tShift[line] ?? 0, sCount[line] ?? 0] as const;
      const textStart = startOf(state, line) + mark.length;
      charge(env);
      env.noteLabels = (noteLabels(env) ?? new Set()).add(typed.toLowerCase());
      const enter: Step = (tree) => {
        tree.enter(tree.page.footnotes.define(typed.toLowerCase()));
        tree.skipTo(textStart);
      };
      addBlock(at, enter, 1);

      // As markdown-it reads a list item: the rest of the line passes for an indented line of its own.
      state.blkIndent += indent;
      [bMarks[line], tShift[line], sCount[line]] = [textStart, 0, state.blkIndent];
      state.md.block.tokenize(state, line, endLine);
      [bMarks[line], tShift[line], sCount[line]] = saved;
      state.blkIndent -= indent;
      closeBlock(at);
      return true;
    },
  },
  inline: {
    starts: '[',
    pattern: new RegExp(label, 'y'),
    // Silent only in the search for the end of a link's label, where a reference is text.
    read([mark, typed = ''], state, silent) {
      const name = typed.toLowerCase();
      if (silent || state.linkLevel > 0 || !noteLabels(state.env)?.has(name)) return false;
      charge(state.env);
      addInline(state, mark, ({ page }) => [page.footnotes.refer(name)]);
      state.pos += mark.length;
      return true;
    },
  },
};

/** The labels that the page defines, if it defines any. */
function noteLabels(env: Env): Set<string> | undefined {
  return env.noteLabels as Set<string> | undefined;
}

function charge(env: Env): void {
  budgetOf(env).spend('anchor');
  budgetOf(env).spend('link');
}
