// Invisible comments, escapes, code, formulas and diagrams are found before any other rule looks at
// the text, in one pass from the left. Once a search for a closer has failed it is never repeated.

import { matchAt } from '../../source/offsets.js';
import type { Span } from '../../types.js';
import { verbatimCloser, verbatimOpener } from './verbatim.js';

interface Hidden extends Span {
  readonly kind: 'comment' | 'escape' | 'verbatim';
}

/** Never the start of a comment, or there would be no sure way to escape a leading hyphen. */
const escapedHyphen = '!---!';

const opener = new RegExp(`!-|${verbatimOpener.source}`, 'g');

/** The comments, escapes and verbatim blocks of a text. */
export function* findHidden(text: string): Generator<Hidden> {
  if (!text.includes('!-') && !text.includes('{{/')) return;
  const lastClosers = new Map<string, number>();
  /** Where the first closer from an offset on ends, if there is one. */
  const endAfter = (closer: string, from: number): number | undefined => {
    const last = lastClosers.get(closer) ?? text.lastIndexOf(closer);
    lastClosers.set(closer, last);
    return from <= last ? text.indexOf(closer, from) + closer.length : undefined;
  };

  for (let match = matchAt(opener, text, 0); match;) {
    const { 0: opened, 1: name, index: start } = match;
    const inside = start + opened.length;
    const mayBeComment = !name && text[inside] === '-' && !text.startsWith(escapedHyphen, start);
    const commentEnd = mayBeComment ? endAfter('--!', inside + 1) : undefined;
    // `!--force-!` escapes an option, whereas `!-- note` is a comment that was never closed.
    const mayBeEscape = !name && !/^-\s/.test(text.slice(inside, inside + 2));
    const closer = name ? verbatimCloser(name) : mayBeEscape && '-!';
    const end = commentEnd ?? (closer ? endAfter(closer, inside) : undefined);
    if (end !== undefined) {
      yield { kind: name ? 'verbatim' : end === commentEnd ? 'comment' : 'escape', start, end };
    }
    match = matchAt(opener, text, end ?? inside);
  }
}
