import { escapeHtml } from '../../../text/escape.js';
import type { Code } from '../../tree.js';
import { grammarFor } from './grammars.js';

const allowancePerPage = 100_000;

/**
 * Colours the code blocks of one page until its allowance is used up, and leaves the rest plain.
 * Some grammars take quadratic time on unlucky text, so long blocks cost more than their length.
 */
export class Highlighter {
  #allowance = allowancePerPage;

  /** The HTML for the inside of a code block. */
  highlight({ language, text }: Code): string {
    const grammar = grammarFor(language);
    const cost = 50 + text.length + text.length ** 2 / 500;
    if (!grammar || cost > this.#allowance) return escapeHtml(text);
    this.#allowance -= cost;
    return withOnlyOwnClasses(grammar(text));
  }
}

/** highlight.js adds unprefixed classes such as `function_`, which could clash with the layout's. */
function withOnlyOwnClasses(html: string): string {
  return html.replace(/<span class="(hljs-[\w-]+)?[^"]*">/g, (_, own?: string) =>
    own ? `<span class="${own}">` : '<span>',
  );
}
