// markdown-it has no limit on its work, and some pages make it quadratic or give it millions of
// tokens. But every one of its loops tries the first rule of a chain, skips a token or makes one,
// so charging for those three bounds them all.

import type { Env, MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';

import type { Budget, Priced } from '../../Budget.js';

/** The most tokens that may be open at once. A list and its item count as two. */
export const maxDepth = 40;

/** How many characters of a line can be scanned in the time of one step. */
const charactersPerStep = 32;

/** The further work that some tokens bring, charged before any of it is done. */
const surcharges: Partial<Record<string, readonly Priced[]>> = {
  inline: ['markdownPassage'],
  heading_open: ['anchor'],
  reference_definition: ['link'],
  link_open: ['link'],
  image: ['link', 'markdownPassage'],
};

/** The inline tokens whose place in the source is wanted. */
const located = new Set(['html_inline', 'construct']);

/** A plugin that charges a parse to `env.budget`. It notes where some inline tokens start too. */
export function meter(md: MarkdownIt): void {
  // Past its own limit markdown-it drops text, so ours must be reached first.
  md.set({ maxNesting: maxDepth + 4 });
  md.block.ruler.before('table', 'meter', meterLine, {
    alt: ['paragraph', 'reference', 'blockquote', 'list'],
  });
  md.inline.ruler.before('text', 'meter', charging('markdownStep'));
  md.inline.ruler.push('meter_miss', charging('markdownMiss'));

  const skipToken = md.inline.skipToken.bind(md.inline);
  md.inline.skipToken = (state) => {
    budgetOf(state.env).spend('markdownStep');
    skipToken(state);
  };

  md.block.State = class extends md.block.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      chargeForToken(this.env, 'markdownBlockToken', type);
      return super.push(type, tag, nesting);
    }
  };
  md.inline.State = class extends md.inline.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      chargeForToken(this.env, 'markdownInlineToken', type);
      const token = super.push(type, tag, nesting);
      if (located.has(type)) token.map = [this.pos, this.pos];
      return token;
    }
  };
}

/** The offset in its passage at which one of the `located` tokens starts. */
export function offsetOf(token: Token): number {
  return token.map?.[0] ?? 0;
}

/** Charges for a search through some characters. */
export function chargeForScan(env: Env, length: number): void {
  budgetOf(env).spend('markdownStep', 2 + length / charactersPerStep);
}

/** Charges for one look at a line. */
export function chargeForLine({ bMarks, eMarks, env }: StateBlock, line: number): void {
  chargeForScan(env, (eMarks[line] ?? 0) - (bMarks[line] ?? 0));
}

/** An inline rule that matches nothing, and charges for being tried. */
function charging(work: Priced): (state: StateInline) => boolean {
  return ({ env }) => {
    budgetOf(env).spend(work);
    return false;
  };
}

function chargeForToken(env: Env, work: Priced, type: string): void {
  budgetOf(env).spend(work);
  for (const surcharge of surcharges[type] ?? []) budgetOf(env).spend(surcharge);
}

/** The budget of the page that is being parsed. */
export function budgetOf(env: Env): Budget {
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
