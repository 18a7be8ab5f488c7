import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import { withGuesses, type Query } from '../../catalog/search/query.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Anchor } from '../../links/Anchors.js';
import { caseKey } from '../../links/keys.js';
import type { Piece } from '../../text/diff.js';
import { languageOf, type Language } from '../../text/language.js';
import { snippetOf } from '../../text/snippet.js';
import { patternOf } from '../../text/words.js';
import { listedOf, type Listed } from '../find/listing.js';
import type { Wiki } from '../Wiki.js';
import { corrected, widened } from './forgive.js';
import { looseNames } from './names.js';
import { queryOf, type Scope } from './query.js';
import { bestSection, withoutIdleFields } from './section.js';

/** A page or upload that matches. In its snippet, the matching words are marked. */
export interface Result extends Listed {
  readonly snippet: readonly Piece[];
  /** The heading that the snippet stands under. */
  readonly section: Anchor | undefined;
  /** The marked words, as a query. */
  readonly marks: string;
}

/** A stretch of the results. */
export interface Found extends Paged<Result> {
  /** Beyond `mostCounted`, there may be more. */
  readonly count: number;
  readonly mostCounted: number;
  /** What was searched for, if that is not what was typed. */
  readonly corrected: string | undefined;
}

const mostCounted = 1000;

/** Searches names, titles, pages and text uploads. With `exact`, no word is corrected or left out. */
export async function search(
  wiki: Wiki,
  typed: string,
  request: Window & Scope & { exact?: boolean | undefined },
): Promise<Found> {
  const [language, tables] = await Promise.all([languageOf(wiki.settings.language), wiki.tables()]);
  return tables.together(() => {
    const { meant, query } = request.exact
      ? { meant: typed, query: queryOf(typed, request) }
      : forgiven(typed, request, tables, language);
    const found = tables.search.find(query, request, mostCounted);
    return {
      ...mapPaged(found, resultsFor(query, tables)),
      count: found.count,
      mostCounted,
      corrected: meant === typed ? undefined : meant,
    };
  });
}

/** The best few names and texts, for someone who is still typing. */
export async function matchesWhileTyping(
  wiki: Wiki,
  typed: string,
): Promise<{ pages: Listed[]; results: Result[] }> {
  const [language, tables] = await Promise.all([languageOf(wiki.settings.language), wiki.tables()]);
  return tables.together(() => {
    const pages = looseNames(tables, typed, language, 6);
    // So few letters are in nearly every page.
    if (/^\s*\w{0,2}\s*$/.test(typed)) return { pages, results: [] };
    const isInName = pages.some(({ name, title = '' }) =>
      caseKey(`${name} ${title}`).includes(caseKey(typed)),
    );
    const meant = isInName ? typed : corrected(typed, tables, language);
    const query = widened({ ...queryOf(meant), wholeWords: pages.length > 0 }, tables, language);
    return {
      pages,
      results: tables.search.find(query, { limit: 5 }).items.map(resultsFor(query, tables)),
    };
  });
}

function forgiven(
  typed: string,
  scope: Scope,
  tables: Tables,
  language: Language,
): { meant: string; query: Query } {
  const nearest = corrected(typed, tables, language);
  // What is no word may still be a part of a name.
  const meant =
    nearest === typed || tables.search.findsAny(queryOf(typed, scope)) ? typed : nearest;
  return { meant, query: widened(queryOf(meant, scope), tables, language) };
}

function resultsFor({ terms }: Query, { search, files }: Tables): (file: FileRecord) => Result {
  const guesses = withGuesses(terms);
  const patterns = terms.length > 0 ? [terms, guesses].map(patternOf) : [];
  const byTerm = guesses.map((term) => patternOf([term]));
  return (file) => {
    const all = search.wordsOf(file);
    const shown = file.kind === 'page' ? withoutIdleFields(all, byTerm) : all;
    const { anchor, words } = bestSection(shown, files.anchorsOf(file.path), byTerm);
    const snippet = snippetOf(words, patterns);
    const marks = new Set(
      snippet.flatMap(({ text, marked }) => (marked ? text.toLowerCase() : [])),
    );
    return { ...listedOf(file), snippet, section: anchor, marks: [...marks].join(' ') };
  };
}

/** The full names of the matches, with no word corrected or left out. An empty query matches everything. */
export function namesMatching(
  { search }: Tables,
  typed: string,
  { namesOnly, limit, ...scope }: Scope & { namesOnly: boolean; limit: number },
): string[] {
  return search.names({ ...queryOf(typed, scope), namesOnly }, limit);
}
