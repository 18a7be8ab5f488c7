// What makes a search find what was meant: other forms of a word, corrections, and the gist of a question.
import { withGuesses, type Query } from '../../catalog/search/query.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Language } from '../../text/language.js';
import { slipsAllowed, slipsBetween, withOtherStart } from '../../text/typos.js';
import { termsOf, type Term } from '../../text/words.js';
import { filterOrPhrase } from './query.js';

const most = { forms: 12, candidates: 20, counted: 200 };
const shortestQuestion = 3;

/** The same query, in which a word also finds its other forms, and a question needs only its gist. */
export function widened(query: Query, tables: Tables, language: Language): Query {
  const terms = query.terms.map((term) => withForms(term, tables, language));
  const gist = terms.filter(
    (term) => term.isQuoted || !term.words.every((word) => language.isFiller(word)),
  );
  if (
    terms.length < shortestQuestion ||
    gist.length === 0 ||
    terms.some(({ isQuoted }) => isQuoted)
  ) {
    return { ...query, terms };
  }
  // Among the pages that have every word of a question, the long ones would win.
  const needsAll = gist.length === terms.length && tables.search.findsAny({ ...query, terms });
  return needsAll ? { ...query, terms } : { ...query, terms: gist, some: gist };
}

/** What was typed, with each word that finds nothing replaced by the nearest of the wiki's own. */
export function corrected(whole: string, tables: Tables, language: Language): string {
  const wordOrOther = new RegExp(`${filterOrPhrase.source}|[\\p{L}\\p{M}\\p{N}]+\\*?`, 'giu');
  let left = 16;
  return whole.replace(wordOrOther, (typed) => {
    const [term] = /^[\p{L}\p{M}]+$/u.test(typed) && left-- > 0 ? termsOf(typed) : [];
    const word = term && wordOf(term);
    if (!term || word === undefined || language.isFiller(word)) return typed;
    const finds = (each: Term): boolean =>
      withGuesses([each]).some((guess) => tables.search.countWith(guess, 1) > 0);
    const nearest = finds(term) ? undefined : nearestTo(word, tables);
    if (nearest === undefined) return typed;
    // "Instalation" has the stem of "install", but only a word that differs in its ending is a form.
    const isSlip =
      !finds(withForms(term, tables, language)) ||
      (language.stemOf(nearest) === language.stemOf(word) &&
        !nearest.startsWith(word.slice(0, -3)));
    return isSlip ? nearest : typed;
  });
}

function withForms(term: Term, { vocabulary, search }: Tables, language: Language): Term {
  const word = wordOf(term);
  if (word === undefined || word.length < 3 || language.isFiller(word)) return term;
  const stem = language.stemOf(word);
  // The rules may change the last letters of a stem.
  const start = word.slice(0, Math.max(Math.min(3, stem.length), stem.length - 2));
  const forms = vocabulary
    .startingWith(start, stem.length - 1, stem.length + 7)
    .filter((other) => other !== word && language.stemOf(other) === stem);
  // A word that is in no file, or in none that this user sees, must not take the place of one that is.
  const found =
    forms.length > most.forms ? forms.filter((form) => countOf(form, search, 1) > 0) : forms;
  return { ...term, forms: found.slice(0, most.forms) };
}

/** Of the words with the fewest slips, the commonest. */
function nearestTo(word: string, { vocabulary, search }: Tables): string | undefined {
  const allowed = slipsAllowed(word);
  if (allowed === 0) return undefined;
  const pool = vocabulary.startingWith(
    word.charAt(0),
    word.length - allowed,
    word.length + allowed,
  );
  const near = [...new Set([...pool, ...vocabulary.among(withOtherStart(word))])]
    .map((other) => ({ other, slips: slipsBetween(word, other) }))
    .filter(({ slips }) => slips <= allowed)
    .sort((a, b) => a.slips - b.slips);
  const candidates = [];
  for (const each of near) {
    const count = countOf(each.other, search, most.counted);
    if (count > 0 && candidates.push({ ...each, count }) === most.candidates) break;
  }
  return candidates.sort((a, b) => a.slips - b.slips || b.count - a.count)[0]?.other;
}

function countOf(word: string, search: Tables['search'], limit: number): number {
  return search.countWith({ words: [word], isPrefix: false, isQuoted: true }, limit);
}

function wordOf({ words, isPrefix, isQuoted }: Term): string | undefined {
  return words.length === 1 && !isPrefix && !isQuoted ? words[0] : undefined;
}
