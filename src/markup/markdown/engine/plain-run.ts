// markdown-it ends a run of text at nearly any punctuation and offers it to each rule in turn, and
// it makes a token of every `*` in case a closer comes. This rule takes the place of that one. It
// stops only at what could be markup, and passes an opener if nothing after it could close it.

import type { StateInline } from 'markdown-it';

import { endOf, matchAt, testAt } from '../../source/offsets.js';

const besidesEmphasis = String.raw`[\n\\\x60<[\]]|!\[|&#?\w{1,32};|:(?<=mailto:)|:\/\/`;

/** The underscores of `snake_case` neither open nor close. */
const insideWord = /(?<=[a-z\d])_+[a-z\d]/iy;

/** For each character that needs a closer, the offset from which there is none. */
const findLimit: Partial<Record<string, (state: StateInline) => number>> = {
  '*': ({ src }) => emphasisLimit(src, '*'),
  _: ({ src }) => emphasisLimit(src, '_'),
  '~': ({ src }) => emphasisLimit(src, '~'),
  '<': ({ src }) => src.lastIndexOf('>'),
  '[': linkLimit,
  '!': linkLimit,
  ']': () => 0,
};

/** The limits found so far in the passages being read. */
const limits = new WeakMap<StateInline, Partial<Record<string, number>>>();

/** Our own constructs: the pattern of the signs that they start with, and whether one is at an offset. */
export interface Signs {
  readonly pattern: string;
  startAt(state: StateInline, offset: number): boolean;
}

/** An inline rule that takes text up to the next place where another rule could match. */
export function plainRun(signs: Signs): (state: StateInline, silent: boolean) => boolean {
  const ours = `(${signs.pattern})`;
  const stop = new RegExp(String.raw`${besidesEmphasis}|${ours}|\*+|_+|~{2,}`, 'gi');
  // Emphasis plays no part in the search for the end of a label.
  const stopWhenSilent = new RegExp(`${besidesEmphasis}|${ours}`, 'gi');

  return (state, silent) => {
    const { src, pos, posMax } = state;
    const pattern = silent ? stopWhenSilent : stop;
    let match = matchAt(pattern, src, pos);
    while (match && match.index < posMax) {
      const isText = match[1]
        ? !signs.startAt(state, match.index)
        : !silent && isInert(match, state);
      if (!isText) break;
      match = matchAt(pattern, src, endOf(match));
    }

    const end = Math.min(match?.index ?? posMax, posMax);
    if (end === pos) return false;
    if (!silent) state.pending += src.slice(pos, end);
    state.pos = end;
    return true;
  };
}

function isInert({ index }: RegExpExecArray, state: StateInline): boolean {
  const character = state.src.charAt(index);
  if (character === '_' && testAt(insideWord, state.src, index)) return true;
  const find = findLimit[character];
  if (!find) return false;
  let known = limits.get(state);
  if (!known) limits.set(state, (known = {}));
  return index >= (known[character] ??= find(state));
}

/** A run can close emphasis only if it follows something other than a space. */
function emphasisLimit(text: string, marker: string): number {
  for (let at = text.lastIndexOf(marker); at > 0; at = text.lastIndexOf(marker, at - 1)) {
    const before = text[at - 1];
    if (before === marker ? text[at - 2] === '\\' : before !== ' ') return at + 1;
  }
  return 0;
}

function linkLimit({ src, env }: StateInline): number {
  if (env.references || env.noteLabels) return src.lastIndexOf(']');
  return Math.max(src.lastIndexOf(')'), src.lastIndexOf(']]'));
}
