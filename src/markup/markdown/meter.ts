// markdown-it has no limit on its work, and some pages make it quadratic or give it millions of
// tokens. But every one of its loops tries the first rule of a chain, skips a token or makes one,
// so charging for those three bounds them all.

import type { Env, MarkdownIt, StateBlock, Token } from 'markdown-it';

import type { Budget } from '../Budget.js';

/** The most tokens that may be open at once. A list and its item count as two. */
export const maxDepth = 40;

/** How many characters of a line can be scanned in the time of one step. */
const charactersPerStep = 32;

const linkTokens = new Set(['link_open', 'image', 'wiki_link', 'bare_address']);

/** A plugin that charges a parse to `env.budget`. It gives each inline token its offset too. */
export function meter(md: MarkdownIt): void {
  // Past its own limit markdown-it drops text, so ours must be reached first.
  md.set({ maxNesting: maxDepth + 4 });
  md.block.ruler.before('table', 'meter', meterLine, {
    alt: ['paragraph', 'reference', 'blockquote', 'list'],
  });
  md.inline.ruler.before('text', 'meter', ({ env }) => {
    budgetOf(env).spend('markdownStep');
    return false;
  });

  const skipToken = md.inline.skipToken.bind(md.inline);
  md.inline.skipToken = (state) => {
    budgetOf(state.env).spend('markdownStep');
    skipToken(state);
  };

  md.block.State = class extends md.block.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      if (type === 'reference_definition') budgetOf(this.env).spend('link');
      budgetOf(this.env).spend(type === 'inline' ? 'markdownPassage' : 'markdownBlockToken');
      return super.push(type, tag, nesting);
    }
  };
  md.inline.State = class extends md.inline.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      const budget = budgetOf(this.env);
      budget.spend('markdownInlineToken');
      if (linkTokens.has(type)) budget.spend('link');
      // The words of an image are parsed on their own.
      if (type === 'image') budget.spend('markdownPassage');
      const token = super.push(type, tag, nesting);
      token.map = [this.pos, this.pos];
      return token;
    }
  };
}

/** The offset in its passage at which an inline token starts. */
export function offsetOf(token: Token): number {
  return token.map?.[0] ?? 0;
}

/** Charges for one look at a line. */
export function chargeForLine({ bMarks, eMarks, env }: StateBlock, line: number): void {
  const length = (eMarks[line] ?? 0) - (bMarks[line] ?? 0);
  budgetOf(env).spend('markdownStep', 2 + length / charactersPerStep);
}

function budgetOf(env: Env): Budget {
  return env.budget as Budget;
}

/** Charges for looking at a line. Where blocks may nest no deeper, takes the line as a paragraph. */
function meterLine(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  chargeForLine(state, line);
  if (silent || state.level < maxDepth) return false;

  state.line = line + 1;
  state.push('paragraph_open', 'p', 1).map = [line, state.line];
  const inline = state.push('inline', '', 0);
  inline.content = state.src.slice(state.bMarks[line], state.eMarks[line]).trim();
  inline.children = [];
  state.push('paragraph_close', 'p', -1);
  return true;
}
