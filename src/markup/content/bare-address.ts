import { endOf, matchAt } from '../source/offsets.js';

/** A scheme or `www.`, where it starts a word and something follows it. */
const opening =
  /(?<![\p{L}\p{N}])(?:(?:https?|ftp):\/\/(?=[\p{L}\p{N}[])|file:\/\/(?=[\p{L}\p{N}/])|(?:mailto:|www\.)(?=[\p{L}\p{N}])|tel:(?=\+?\d))/iuy;

const bracketOrEnd = /[()[\]]|[\s<>"`\uFDD0-\uFDEF]|$/g;

const trailingPunctuation = new Set(".,;:!?'’”»«›…。，、！？");

/**
 * Where an address in running text ends, if one starts here: before white space, a bracket that it
 * did not open, and whatever trails it.
 *
 * @param closers Markers that belong to the text round the address if it seems to end with them.
 */
export function bareAddressEnd(
  text: string,
  start: number,
  closers: readonly string[] = [],
): number | undefined {
  const opened = matchAt(opening, text, start);
  if (!opened) return undefined;

  let end = balancedEnd(text, endOf(opened));
  for (;;) {
    const last = text.charAt(end - 1);
    const trailing = trailingPunctuation.has(last)
      ? last
      : closers.find((closer) => text.endsWith(closer, end));
    if (trailing === undefined) return end;
    end -= trailing.length;
  }
}

function balancedEnd(text: string, from: number): number {
  let depth = 0;
  for (let at = from; ; at++) {
    at = matchAt(bracketOrEnd, text, at)?.index ?? text.length;
    const stop = text[at];
    if (stop === '(' || stop === '[') depth++;
    else if ((stop === ')' || stop === ']') && depth > 0) depth--;
    else return at;
  }
}
