/** From either markup, or from pasted HTML, to either markup. */

import { Budget, OverBudget } from '../Budget.js';
import { parse, plainSettings } from '../parse.js';
import type { Node } from '../tree.js';
import type { Format, MarkupSettings, Source } from '../types.js';
import { passagesIn, textOf, words, type Conversion, type Plain } from './model.js';
import { pastedNodes } from './pasted/pasted.js';
import { blocksOf } from './reading/blocks.js';
import { readerFor, readPage } from './reading/page.js';
import { tidied } from './reading/tidy.js';
import { markdownWords, writeMarkdown } from './writing/markdown.js';
import { pwpWords, writePwp } from './writing/pwp.js';

/** A text, the page that it is for, and the markup that it is to be in. */
export interface ToConvert extends Omit<Source, 'format'> {
  readonly from: Format | 'html';
  readonly to: Format;
  readonly settings: MarkupSettings;
}

/** The new text, and a sentence on each thing that it does not hold as the old one did. */
export interface Converted {
  readonly text: string;
  readonly losses: readonly string[];
}

const mostLosses = 50;

/** Converts a text, unless it holds too much markup. */
export function convert(
  given: ToConvert,
  wiki: Pick<Conversion, 'lead' | 'isRehearsal'>,
): Converted | undefined {
  const { name, flavour, text, from, to, settings } = given;
  if (from === to) return { text, losses: [] };
  const conversion = conversionFor(to, { page: { name }, settings, ...wiki });
  try {
    const plain =
      from === 'html'
        ? plainOf(pastedNodes(text, conversion), conversion)
        : readPage({ name, flavour, text, format: from }, conversion);
    const result = written(plain, conversion);
    return { text: result, losses: [...conversion.losses].slice(0, mostLosses) };
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}

/** A line of plain text that reads as itself, with no more escapes than it needs. */
export function asWords(text: string, format: Format): string {
  const write = format === 'md' ? markdownWords : pwpWords;
  return write(tidied([words(text)]), conversionFor(format));
}

function conversionFor(format: Format, given: Partial<Conversion> = {}): Conversion {
  const alone = { page: { name: '' }, settings: plainSettings, lead: () => undefined };
  return { format, budget: new Budget(3), losses: new Set(), ...alone, ...given };
}

function plainOf(nodes: readonly Node[], conversion: Conversion): Plain {
  return { title: undefined, aliases: [], blocks: blocksOf(nodes, readerFor(conversion)) };
}

/** Each passage has been read back alone. The whole is too, so that no word can go missing unsaid. */
function written(plain: Plain, conversion: Conversion): string {
  const { format, page, settings, losses } = conversion;
  const text = (format === 'md' ? writeMarkdown : writePwp)(plain, conversion);
  if (conversion.isRehearsal?.()) return text;
  const { nodes, unformatted } = parse({ ...page, format, text }, settings);
  if (unformatted) throw new OverBudget();
  const again = new Set(
    wordsIn(plainOf(nodes, { ...conversion, losses: new Set(), lead: () => undefined })),
  );
  const lost = wordsIn(plain).find((word) => !again.has(word));
  if (lost !== undefined) losses.add(`The text round “${lost}” reads differently.`);
  return text;
}

function wordsIn({ blocks }: Plain): string[] {
  return passagesIn(blocks).flatMap((runs) => textOf(runs).match(/[\p{L}\p{N}]+/gu) ?? []);
}
