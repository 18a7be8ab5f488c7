import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import { withGuesses, type Query } from '../../catalog/tables/Search.js';
import type { Piece } from '../../text/diff.js';
import { snippetOf } from '../../text/snippet.js';
import { patternOf, termsOf } from '../../text/words.js';
import type { Wiki } from '../Wiki.js';
import { listedOf, type Listed } from './listing.js';

/** A page or upload that matches. In its snippet, the matching words are marked. */
export interface Result extends Listed {
  readonly snippet: readonly Piece[];
}

/** Further terms narrow nothing that these have left. */
const maxTerms = 16;

/** `tag:spring`, or `tag:"late spring"`. */
const tagFilter = /(?<!\S)tag:(?:"([^"]+)"|([^\s"]+))/gi;

/** Searches names, titles, pages and text uploads. Any text is a valid query. */
export async function search(wiki: Wiki, typed: string, window: Window): Promise<Paged<Result>> {
  const query = queryOf(typed);
  const { search } = await wiki.tables();
  const patterns =
    query.terms.length > 0 ? [query.terms, withGuesses(query.terms)].map(patternOf) : [];
  return mapPaged(search.find(query, window), (file) => ({
    ...listedOf(file),
    snippet: snippetOf(search.wordsOf(file), patterns),
  }));
}

/** The same matches as `search`, without the cost of snippets. */
export async function searchText(
  wiki: Wiki,
  typed: string,
  window: Window,
): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).search.find(queryOf(typed), window), listedOf);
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

function queryOf(whole: string): Query {
  const tags = Array.from(whole.matchAll(tagFilter), ([, quoted, bare]) => quoted ?? bare ?? '');
  const typed = whole.replace(tagFilter, '');
  return { typed, terms: termsOf(typed).slice(0, maxTerms), tags: tags.slice(0, maxTerms) };
}
