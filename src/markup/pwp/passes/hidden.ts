// Invisible comments and escapes are found before any other rule looks at the text, in one pass
// from the left. Once a search for a closer has failed it is never repeated.

import { MappedText } from '../../source/MappedText.js';
import { endOf, matchAt, type Edit } from '../../source/offsets.js';
import { textNode } from '../../tree.js';
import type { Span } from '../../types.js';
import type { Context } from '../page.js';

/** The comment after which QuickEdit inserts text. */
export const quickEditMark = '!--(+)--!';

interface Hidden extends Span {
  readonly kind: 'comment' | 'escape';
}

/** Never the start of a comment, or there would be no sure way to escape a leading hyphen. */
const escapedHyphen = '!---!';

const blanks = /[ \t]*/y;

/** Removes invisible comments, and puts placeholders for escapes. */
export function hide(source: MappedText, { budget, placeholders }: Context): MappedText {
  const edits = editsFor(source.text, (escape) => {
    budget.spend('placeholder');
    return placeholders.hold(textNode(escape.slice('!-'.length, -'-!'.length)));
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

function* findHidden(text: string): Generator<Hidden> {
  let start = text.indexOf('!-');
  if (start < 0) return;
  const lastCommentCloser = text.lastIndexOf('--!');
  const lastEscapeCloser = text.lastIndexOf('-!');

  while (start >= 0 && start + 2 <= lastEscapeCloser) {
    let end = start + 2;
    if (text[end] === '-' && end < lastCommentCloser && !text.startsWith(escapedHyphen, start)) {
      end = text.indexOf('--!', end + 1) + 3;
      yield { kind: 'comment', start, end };
    } else if (!/^-\s/.test(text.slice(end, end + 2))) {
      // `!--force-!` escapes an option, whereas `!-- note` is a comment that was never closed.
      end = text.indexOf('-!', end) + 2;
      yield { kind: 'escape', start, end };
    }
    start = text.indexOf('!-', end);
  }
}

/** Without `replaceEscape`, escapes stay as they are. */
function* editsFor(text: string, replaceEscape?: (escape: string) => string): Generator<Edit> {
  /** Comments with only blanks between them, which leave a line empty just as one does. */
  let comments: Span[] = [];
  for (const { kind, start, end } of findHidden(text)) {
    const previous = comments.at(-1);
    if (previous && (kind === 'escape' || skipBlanks(text, previous.end) < start)) {
      yield* removals(text, comments);
      comments = [];
    }
    if (kind === 'comment') comments.push({ start, end });
    else if (replaceEscape) yield { start, end, text: replaceEscape(text.slice(start, end)) };
  }
  yield* removals(text, comments);
}

/** Comments that are alone on their line take the line with them. */
function removals(text: string, comments: readonly Span[]): Edit[] {
  const [first] = comments;
  const last = comments.at(-1);
  if (!first || !last) return [];

  let { start } = first;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const end = skipBlanks(text, last.end);
  const alone = (text[start - 1] ?? '\n') === '\n' && (text[end] ?? '\n') === '\n';
  if (alone) return [{ start, end: end + 1, text: '' }];
  return comments.map(({ start, end }) => ({ start, end, text: '' }));
}

function skipBlanks(text: string, from: number): number {
  const match = matchAt(blanks, text, from);
  return match ? endOf(match) : from;
}
