// How search compares words. Folding changes no character's position, so a match in folded text is
// a match at the same place in the real one, and that is how snippets are cut.

/** Scripts that put no spaces between words. Each character counts as one, and a word as a phrase. */
const unspaced = String.raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}ー]`;
const spacedLetter = String.raw`(?:(?!${unspaced})[\p{L}\p{M}\p{N}])`;
const everyUnspaced = new RegExp(unspaced, 'gu');
const startsUnspaced = new RegExp(`^${unspaced}`, 'u');
const betweenWords = /[^a-z\p{L}\p{M}\p{N} ]+/gu;

/** Marks that only choose a sign's shape, such as that of an emoji. */
const selectors = /\p{Variation_Selector}/gu;
/** Signs that NFKC would make letters of, or that Unicode counts as parts of words. */
const pictures = /\u20e3|[ℹ™℠№Ⓜ㊗㊙]/g;

/** Accents, and the vowel points of Hebrew and Arabic. Other scripts' marks are parts of letters. */
const accents = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|\u00ad/g;
const foldings = new Map(Object.entries({ ø: 'o', ł: 'l', đ: 'd', ħ: 'h', ı: 'i', ς: 'σ' }));

/** Words that must stand together in this order. With `isPrefix`, the last may go on. */
export interface Term {
  readonly words: readonly string[];
  readonly isPrefix: boolean;
  readonly isQuoted: boolean;
  /** Single words that count for it too. */
  readonly forms?: readonly string[];
}

/** Text in one Unicode form, without the accents that have no letter to join. */
export function normalised(text: string): string {
  const apart = text
    .toWellFormed()
    .replace(selectors, '')
    .replace(pictures, (sign) => (sign === '\u20e3' ? ' ' : ` ${sign} `));
  return apart.normalize('NFKC').replace(accents, '').replaceAll('\0', ' ');
}

/** Normalised text in lower case and without accents, at the same length. */
export function folded(text: string): string {
  return text.replace(/[\u00c0-\u058f\u1e00-\u1fff]/g, foldLetter).toLowerCase();
}

/** The words of normalised text, between spaces. Only this says what a word is: the index splits at spaces. */
export function indexed(text: string): string {
  return spelledOut(text).replace(betweenWords, ' ').replace(everyUnspaced, ' $& ');
}

/** The distinct words of indexed text that could be misspelled or inflected, up to a limit. */
export function vocabularyOf(indexedText: string): string[] {
  const words = [...new Set(indexedText.split(' '))];
  return words
    .filter((word) => word.length >= 3 && word.length <= 30 && !/\d/.test(word))
    .slice(0, 20_000);
}

/** The terms of a query: words, `"phrases"` and `prefixes*`. All other punctuation only separates. */
export function termsOf(query: string): Term[] {
  const parts = spelledOut(normalised(query)).matchAll(/["“”„]([^"“”„]*)["“”„]?(\*?)|[^\s"“”„]+/g);
  return Array.from(parts, ([whole, phrase]) => ({
    words: indexed(whole).split(' ').filter(Boolean),
    // One letter would start a good part of all words.
    isPrefix: /[\p{L}\p{M}\p{N}]{2}["“”„]?\*$/u.test(whole),
    isQuoted: phrase !== undefined,
  })).filter(({ words }) => words.length > 0);
}

/** Finds any of the terms in folded text. */
export function patternOf(terms: readonly Term[]): RegExp {
  const one = ({ words, isPrefix }: Term): string => {
    const isSpaced = (word = ''): boolean => !startsUnspaced.test(word);
    const start = isSpaced(words[0]) ? `(?<!${spacedLetter})` : '';
    const rest = isPrefix ? `${spacedLetter}*` : `(?!${spacedLetter})`;
    const phrase = words
      .join(String.raw`[^\p{L}\p{M}\p{N}]*`)
      .replace(isPrefix ? /ss|s$/g : /ss/g, '(?:$&|ß)');
    return start + phrase + (isSpaced(words.at(-1)) ? rest : '');
  };
  const forms = terms.flatMap((term) =>
    (term.forms ?? []).map((form) => ({ ...term, words: [form], isPrefix: false })),
  );
  return new RegExp([...terms, ...forms].map(one).join('|'), 'gu');
}

/** The one folding that changes a text's length, and so is only for the index and for queries. */
function spelledOut(text: string): string {
  return folded(text).replaceAll('ß', 'ss');
}

function foldLetter(letter: string): string {
  const known = foldings.get(letter);
  if (known !== undefined) return known;
  const bare = letter.normalize('NFD').replace(accents, '').toLowerCase();
  const result = bare.length === 1 ? (foldings.get(bare) ?? bare) : letter;
  foldings.set(letter, result);
  return result;
}
