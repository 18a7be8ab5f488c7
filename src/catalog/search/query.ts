import type { Term } from '../../text/words.js';

/** What narrows a search. */
export interface Filters {
  /** A match must have them all. */
  readonly tags: readonly string[];
  /** It must be in one of these, if there are any. */
  readonly folders: readonly string[];
  readonly excluded: readonly Term[];
  readonly kind?: 'page' | 'upload' | undefined;
}

/** What to look for. */
export interface Query extends Filters {
  /** Without the filters. */
  readonly typed: string;
  readonly terms: readonly Term[];
  /** If it is given, a file that has only some of these terms matches too. */
  readonly some?: readonly Term[] | undefined;
  readonly namesOnly?: boolean | undefined;
  /** No word is taken for a part of a longer one. */
  readonly wholeWords?: boolean | undefined;
}

const shortestGuess = 3;

/** The same terms, with each plain word taken for the start of one as well. */
export function withGuesses(terms: readonly Term[], shortest = shortestGuess): Term[] {
  return terms.map((term) => ({
    ...term,
    isPrefix: term.isPrefix || (!term.isQuoted && (term.words.at(-1)?.length ?? 0) >= shortest),
  }));
}

/** In the language of the word index. */
export function allOf(terms: readonly Term[]): string {
  return terms.map(expressionOf).join(' AND ');
}

/** In the language of the word index. */
export function anyOf(terms: readonly Term[]): string {
  return terms.map(expressionOf).join(' OR ');
}

/** Words hold only letters and digits, so nothing that a user types becomes FTS5 syntax. */
function expressionOf({ words, isPrefix, forms = [] }: Term): string {
  const own = `"${words.join(' ')}"${isPrefix ? '*' : ''}`;
  return `(${[own, ...forms.map((form) => `"${form}"`)].join(' OR ')})`;
}
