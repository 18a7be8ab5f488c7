// Invisible comments, escapes, code, formulas and diagrams are found before any other rule looks at
// the text, in one pass from the left. Once a search for a closer has failed it is never repeated.

import { removals, skipBlanks } from '../../source/comments.js';
import { MappedText } from '../../source/MappedText.js';
import { matchAt, type Edit } from '../../source/offsets.js';
import { textNode } from '../../tree.js';
import type { Span } from '../../types.js';
import type { Context } from '../page.js';
import { verbatimCloser, verbatimNode, verbatimOpener } from './verbatim.js';

/** The comment after which QuickEdit inserts text. */
export const quickEditMark = '!--(+)--!';

interface Hidden extends Span {
  readonly kind: 'comment' | 'escape' | 'verbatim';
}

/** Never the start of a comment, or there would be no sure way to escape a leading hyphen. */
const escapedHyphen = '!---!';

const opener = new RegExp(`!-|${verbatimOpener.source}`, 'g');

/** Removes invisible comments, and puts placeholders for what no rule may touch. */
export function hide(source: MappedText, { budget, placeholders, findings }: Context): MappedText {
  const edits = editsFor(source.text, (typed) => {
    budget.spend('placeholder');
    if (!typed.startsWith('!-')) return placeholders.hold(verbatimNode(typed, findings));
    return placeholders.hold(textNode(typed.slice('!-'.length, -'-!'.length)));
  });
  return source.rewrite(edits);
}

/** The text as typed, less what readers are not meant to see. */
export function withoutComments(text: string): string {
  return new MappedText(text).rewrite(editsFor(text)).text;
}

/** The offset just after each QuickEdit mark. */
export function findQuickEditMarks(text: string): number[] {
  if (!text.includes(quickEditMark)) return [];
  return [...findHidden(text)]
    .filter(({ start }) => text.startsWith(quickEditMark, start))
    .map(({ end }) => end);
}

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

/** Without `replaceEscape`, escapes stay as they are. */
function* editsFor(text: string, replaceEscape?: (escape: string) => string): Generator<Edit> {
  /** Comments with only blanks between them, which leave a line empty just as one does. */
  let comments: Span[] = [];
  for (const { kind, start, end } of findHidden(text)) {
    const previous = comments.at(-1);
    if (previous && (kind !== 'comment' || skipBlanks(text, previous.end) < start)) {
      yield* removals(text, comments);
      comments = [];
    }
    if (kind === 'comment') comments.push({ start, end });
    else if (replaceEscape) yield { start, end, text: replaceEscape(text.slice(start, end)) };
  }
  yield* removals(text, comments);
}
