import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import { withGuesses, type Query } from '../../catalog/tables/Search.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Anchor } from '../../links/Anchors.js';
import { fullNameOf } from '../../links/claims.js';
import type { Piece } from '../../text/diff.js';
import { languageOf } from '../../text/language.js';
import { snippetOf } from '../../text/snippet.js';
import { patternOf } from '../../text/words.js';
import { listedOf, type Listed } from '../find/listing.js';
import type { Wiki } from '../Wiki.js';
import { corrected, widened } from './forgive.js';
import { queryOf, type Scope } from './query.js';
import { bestSection } from './section.js';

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
  /** It stops at one more than `mostCounted`. */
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
  const language = await languageOf(wiki.settings.language);
  const tables = await wiki.tables();
  return tables.together(() => {
    const asTyped = queryOf(typed, request);
    const needsHelp = !request.exact && tables.search.count(asTyped, 1) === 0;
    const meant = needsHelp ? corrected(typed, tables, language) : typed;
    const query = request.exact ? asTyped : widened(queryOf(meant, request), tables, language);
    return {
      ...mapPaged(tables.search.find(query, request), resultsFor(query, tables)),
      count: tables.search.count(query, mostCounted + 1),
      mostCounted,
      corrected: meant === typed ? undefined : meant,
    };
  });
}

function resultsFor({ terms }: Query, { search, files }: Tables): (file: FileRecord) => Result {
  const guesses = withGuesses(terms);
  const patterns = terms.length > 0 ? [terms, guesses].map(patternOf) : [];
  const byTerm = guesses.map((term) => patternOf([term]));
  return (file) => {
    const { anchor, words } = bestSection(search.wordsOf(file), files.anchorsOf(file.path), byTerm);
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

/** The full name of the one page or upload that is called just so, whatever the case. */
export async function exactMatch(
  wiki: Wiki,
  typed: string,
  { only }: Scope,
): Promise<string | undefined> {
  const { files } = await wiki.tables();
  const kind = only === 'uploads' ? 'upload' : 'page';
  const name = typed.trim().toWellFormed();
  const twins = files.caseTwins(kind, name);
  const file = files.named(kind, name) ?? (twins.length === 1 ? twins[0] : undefined);
  return file && fullNameOf(file);
}

/** The pages and uploads whose names match, best first. A word may be unfinished. */
export async function searchNames(
  wiki: Wiki,
  typed: string,
  window: Window,
): Promise<Paged<Listed>> {
  const query = { ...queryOf(typed), namesOnly: true };
  return mapPaged((await wiki.tables()).search.find(query, window), listedOf);
}
