/** Takes out of a text what no rule may touch. */

import { removals, skipBlanks } from '../../source/comments.js';
import { MappedText } from '../../source/MappedText.js';
import type { Edit } from '../../source/offsets.js';
import { textNode } from '../../tree.js';
import type { Span } from '../../types.js';
import type { Context } from '../page.js';
import { findHidden } from './find-hidden.js';
import { verbatimNode } from './verbatim.js';

/** The comment after which QuickEdit inserts text. */
export const quickEditMark = '!--(+)--!';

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
