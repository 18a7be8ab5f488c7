import { createRequire } from 'node:module';

import type Katex from 'katex';

import { cleanCharacters } from '../../../text/characters.js';
import { writeElement } from '../../html/write.js';
import type { Maths } from '../../tree.js';
import { writeInlineProblem } from '../problem.js';
import { meterExpansion, type Expander } from './expansion.js';
import { forBrowsers } from './mathml.js';

const longestFormula = 10_000;

/** In characters and tokens. It is enough for about 2,000 usual formulas. */
const allowancePerPage = 300_000;
const costOfFormula = 50;

/** A macro of ours that starts each formula, which is how KaTeX lets us reach its expander. */
const prologue = '\\pwpPrologue ';

/** Loaded with the first formula, so that a wiki without any need not wait for it. */
let katex: typeof Katex | undefined;

/** Turns the formulas of one page into MathML. A macro that one defines holds in those after it. */
export class Typesetter {
  #allowance = allowancePerPage;
  /** The most that any macro so far can use its arguments. */
  #parameters = 1;
  // MathJax, which most tools use, lets a page define what is defined already.
  readonly #macros: Record<string, string | object> = {
    '\\newcommand': '\\providecommand{#1}{}\\renewcommand{#1}',
  };

  /** The HTML for a formula, or else its source and what is wrong with it. */
  typeset({ text, isDisplayed }: Maths): string {
    const html = this.#attempt(text, isDisplayed);
    return isDisplayed ? writeElement('span', { class: 'maths' }, html) : html;
  }

  #attempt(text: string, displayMode: boolean): string {
    try {
      if (text.length > longestFormula) {
        throw new Error(`A formula can be ${longestFormula.toLocaleString('en')} characters long.`);
      }
      this.#spend(costOfFormula + text.length);
      return cleanCharacters(forBrowsers(this.#mathml(text, displayMode).replace(prologue, '')));
    } catch (error) {
      return writeInlineProblem(text, cleanCharacters(reasonFor(error)));
    }
  }

  #mathml(text: string, displayMode: boolean): string {
    const require = createRequire(import.meta.url);
    katex ??= require('katex') as typeof Katex;
    if (/\\(?:ce|pu)\b/.test(text)) require('katex/contrib/mhchem');

    this.#parameters = Math.max(this.#parameters, text.split('#').length);
    let isMetered = false;
    this.#macros[prologue.trim()] = (expander: Expander): string => {
      if (!isMetered) meterExpansion(expander, this.#parameters, (cost) => this.#spend(cost));
      isMetered = true;
      return '';
    };
    return katex.renderToString(prologue + text, {
      // Its HTML output would need inline styles.
      output: 'mathml',
      displayMode,
      macros: this.#macros,
      globalGroup: true,
      strict: false,
      maxSize: 30,
    });
  }

  #spend(cost: number): void {
    this.#allowance -= cost;
    if (this.#allowance < 0) throw new Error('This page holds too much maths.');
  }
}

function reasonFor(error: unknown): string {
  if (error instanceof RangeError) return 'The formula is nested too deeply.';
  const { rawMessage, message } = error as { rawMessage?: string; message: string };
  return rawMessage ?? message;
}
