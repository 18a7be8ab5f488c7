// Obsidian's `%%comments%%` may start and end anywhere outside code, even in different blocks. So they
// are taken out before the page is parsed, and a first reading of its blocks tells where code is.

import type { MarkdownIt, Token } from 'markdown-it';

import type { Budget } from '../../Budget.js';
import type { Work } from '../../findings.js';
import { removals } from '../../source/comments.js';
import type { MappedText } from '../../source/MappedText.js';
import { lineStarts } from '../../source/offsets.js';
import type { Span } from '../../types.js';

interface Sign {
  readonly offset: number;
  /** The line on which its paragraph, row or HTML starts. */
  readonly passage: number;
}

const codeSpan = String.raw`(?<!\x60)(\x60{1,8})(?!\x60)[^]*?(?<!\x60)\1(?!\x60)`;
const html = String.raw`<!--(?:(?!<!--)[^])*?-->|<(pre|code)\b(?:(?!<(?:pre|code)\b)[^])*?</\2>`;
const signOrLiteral = new RegExp(String.raw`%%|\\[^]|${codeSpan}|${html}`, 'g');

const passageTypes = new Set(['inline', 'tr_open', 'html_block']);

/** A page without its comments. A sign that has no partner is text. */
export function hideComments(source: MappedText, md: MarkdownIt, work: Work): MappedText {
  const { text } = source;
  const { budget, findings } = work;
  if (!text.includes('%%')) return source;
  const tokens: Token[] = [];
  md.block.parse(text, md, { budget }, tokens);
  const comments = [...paired(text, signsIn(text, tokens, budget))];
  for (const { start, end } of comments) {
    const inside = text.slice(start + 2, end - 2);
    // A report's marker is a comment too, and is known by its signs.
    const isMarker = /^[^\s%:]+(?::.*)?$/.test(inside);
    findings.comments.push({
      text: isMarker ? `%%${inside}%%` : inside,
      offset: source.origin(start),
    });
  }
  return source.rewrite(comments.flatMap((comment) => removals(text, [comment])));
}

/** The same, roughly, for a page that is too large to be parsed. */
export function withoutPercentComments(text: string): string {
  return text.replace(/%%[^]*?%%/g, '');
}

function* signsIn(text: string, tokens: readonly Token[], budget: Budget): Generator<Sign> {
  const starts = lineStarts(text);
  let done = 0;
  for (const { type, map } of tokens) {
    if (!map || !passageTypes.has(type)) continue;
    const [passage, last] = map;
    const start = Math.max(starts[passage] ?? 0, done);
    done = starts[Math.max(last, passage + 1)] ?? text.length;
    const lines = text.slice(start, done);
    if (!lines.includes('%%')) continue;
    for (const { 0: found, index } of lines.matchAll(signOrLiteral)) {
      budget.spend('node');
      if (found === '%%') yield { offset: start + index, passage };
    }
  }
}

function* paired(text: string, signs: Iterable<Sign>): Generator<Span> {
  let opener: Sign | undefined;
  for (const sign of signs) {
    // `100%%` in one paragraph and `50%%` in another hide nothing.
    const touchesWord = opener && /\w/.test(text.charAt(opener.offset - 1));
    if (!opener || (touchesWord && opener.passage !== sign.passage)) {
      opener = sign;
    } else {
      yield { start: opener.offset, end: sign.offset + 2 };
      opener = undefined;
    }
  }
}
