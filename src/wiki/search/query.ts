import type { Query } from '../../catalog/search/query.js';
import { withoutSlashes } from '../../links/paths.js';
import { termsOf } from '../../text/words.js';

/** What is looked through, if not both. */
export interface Scope {
  readonly only?: 'pages' | 'uploads' | undefined;
}

/** Further terms narrow nothing that these have left. */
const maxTerms = 16;

/** `tag:spring`, `in:Garden` or `-weeds`, each perhaps with quotes; or a phrase, in which they are words. */
export const filterOrPhrase =
  /(?<!\S)(tag:|in:|-(?=["\p{L}\p{N}]))(?:"([^"]+)"|([^\s"]+))|"[^"]*"/giu;

/** Reads what someone has typed. Any text is a valid query. */
export function queryOf(whole: string, { only }: Scope = {}): Query {
  const filters = [...whole.matchAll(filterOrPhrase)];
  const valuesOf = (word: string): string[] =>
    filters
      .flatMap(([, start, quoted, bare]) =>
        start?.toLowerCase() === word ? (quoted ?? bare ?? []) : [],
      )
      .slice(0, maxTerms);
  const typed = whole.replace(filterOrPhrase, (match, start?: string) => (start ? '' : match));
  return {
    typed,
    terms: termsOf(typed).slice(0, maxTerms),
    tags: valuesOf('tag:'),
    folders: valuesOf('in:').map(withoutSlashes),
    excluded: valuesOf('-').flatMap((words) => termsOf(`"${words}"`)),
    kind: only && ({ pages: 'page', uploads: 'upload' } as const)[only],
  };
}
