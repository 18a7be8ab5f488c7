// What search knows of a language. Its tables are loaded at the first search.
import { indexed, normalised } from './words.js';

/** Both take words as `indexed` gives them. */
export interface Language {
  /** Equal for the forms of one word. */
  stemOf(word: string): string;
  /** Whether a word says nothing about a page, as "how" and "the". */
  isFiller(word: string): boolean;
}

const loaded = new Map<string, Promise<Language>>();

/** The language of a code such as `pt-BR`. In one that has no tables, each word is its only form. */
export function languageOf(code: string): Promise<Language> {
  const language = loaded.get(code) ?? load(code);
  loaded.set(code, language);
  return language;
}

async function load(code: string): Promise<Language> {
  const english = new Intl.DisplayNames('en', { type: 'language' }).of(
    new Intl.Locale(code).language,
  );
  const name = /^[a-z]+/i.exec(english ?? '')?.[0].toLowerCase() ?? '';
  const tables = async <T>(library: string): Promise<Partial<T>> =>
    (await import(`@orama/${library}/${name}`).catch(() => ({}))) as Partial<T>;
  // Orama's English rules part "selection" from "select".
  const { stemmer } = await (name === 'english'
    ? import('stemmer')
    : tables<{ stemmer: (word: string) => string }>('stemmers'));
  const { stopwords = [] } = await tables<{ stopwords: string[] }>('stopwords');
  const fillers = new Set(
    [...stopwords, 'a'].flatMap((word) => indexed(normalised(word)).split(' ')),
  );
  return {
    // The English rules end "deploy" in an i, and "deployment" in a y.
    stemOf: (word) => stemmer?.(word).replace(/y$/, 'i') ?? word,
    isFiller: (word) => stopwords.length > 0 && fillers.has(word),
  };
}
