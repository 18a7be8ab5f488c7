import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import { withGuesses, type Query } from '../../catalog/tables/Search.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import type { Piece } from '../../text/diff.js';
import { snippetOf } from '../../text/snippet.js';
import { patternOf, termsOf } from '../../text/words.js';
import type { Wiki } from '../Wiki.js';
import { listedOf, type Listed } from './listing.js';

/** A page or upload that matches. In its snippet, the matching words are marked. */
export interface Result extends Listed {
  readonly snippet: readonly Piece[];
}

/** What is looked through, if not both. */
export interface Scope {
  readonly only?: 'pages' | 'uploads' | undefined;
}

/** Further terms narrow nothing that these have left. */
const maxTerms = 16;

/** `tag:spring`, or `tag:"late spring"`. */
const tagFilter = /(?<!\S)tag:(?:"([^"]+)"|([^\s"]+))/gi;

/** Searches names, titles, pages and text uploads. Any text is a valid query. */
export async function search(
  wiki: Wiki,
  typed: string,
  window: Window & Scope,
): Promise<Paged<Result>> {
  const query = queryOf(typed, window.only);
  const { search } = await wiki.tables();
  const patterns =
    query.terms.length > 0 ? [query.terms, withGuesses(query.terms)].map(patternOf) : [];
  return mapPaged(search.find(query, window), (file) => ({
    ...listedOf(file),
    snippet: snippetOf(search.wordsOf(file), patterns),
  }));
}

/** The full names of the matches. An empty query matches everything. */
export function namesMatching(
  { search }: Tables,
  typed: string,
  { only, namesOnly, limit }: Scope & { namesOnly: boolean; limit: number },
): string[] {
  return search.names({ ...queryOf(typed, only), namesOnly }, limit);
}

/** The full name of the one page or upload that is called just so, whatever the case. */
export async function exactMatch(
  wiki: Wiki,
  typed: string,
  { only }: Scope,
): Promise<string | undefined> {
  const { files } = await wiki.tables();
  const [kind, name] = [
    only === 'uploads' ? 'upload' : 'page',
    typed.trim().toWellFormed(),
  ] as const;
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

function queryOf(whole: string, only?: Scope['only']): Query {
  const tags = Array.from(whole.matchAll(tagFilter), ([, quoted, bare]) => quoted ?? bare ?? '');
  const typed = whole.replace(tagFilter, '');
  const kind = only && ({ pages: 'page', uploads: 'upload' } as const)[only];
  return { typed, kind, terms: termsOf(typed).slice(0, maxTerms), tags: tags.slice(0, maxTerms) };
}
