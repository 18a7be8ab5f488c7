// Finding a page by what it is called.
import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import { leafOf } from '../../links/paths.js';
import { languageOf, type Language } from '../../text/language.js';
import { listedOf, type Listed } from '../find/listing.js';
import type { Wiki } from '../Wiki.js';
import { corrected } from './forgive.js';
import { queryOf, type Scope } from './query.js';

const mostNear = 5;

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

/** The same, but a word may also be misspelled, and `mtgnts` finds `Meeting notes`. */
export function looseNames(
  tables: Tables,
  typed: string,
  language: Language,
  limit: number,
): Listed[] {
  return firstOf(looseMatches(tables, typed, language, limit), limit);
}

/** What someone may have meant by a name that leads nowhere. */
export async function nearNames(wiki: Wiki, name: string): Promise<Listed[]> {
  const [language, tables] = await Promise.all([languageOf(wiki.settings.language), wiki.tables()]);
  const words = leafOf(name)
    .slice(0, 200)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}\p{M}\p{N}]+/gu, ' ');
  function* matches(): Generator<readonly FileRecord[]> {
    yield* looseMatches(tables, words, language, mostNear);
    const query = queryOf(corrected(words, tables, language));
    const some = query.terms.filter(
      ({ words: [word = ''] }) => word.length > 2 && !language.isFiller(word),
    );
    if (some.length > 0) {
      yield tables.search.find({ ...query, some, namesOnly: true }, { limit: mostNear }).items;
    }
  }
  return tables.together(() => firstOf(matches(), mostNear));
}

function* looseMatches(
  tables: Tables,
  typed: string,
  language: Language,
  limit: number,
): Generator<readonly FileRecord[]> {
  const named = (words: string): readonly FileRecord[] =>
    tables.search.find({ ...queryOf(words), namesOnly: true }, { limit }).items;
  const starting = tables.search.startingWith(typed, limit);
  yield starting;
  const asTyped = named(typed);
  yield asTyped;
  if (starting.length + asTyped.length > 0) return;
  const meant = corrected(typed, tables, language);
  if (meant !== typed) yield named(meant);
  yield tables.search.abbreviatedAs(typed, limit);
}

/** A further kind of match is asked for only if those before fall short. */
function firstOf(matches: Iterable<readonly FileRecord[]>, limit: number): Listed[] {
  const found = new Map<string, FileRecord>();
  for (const files of matches) {
    for (const file of files) found.set(file.path, file);
    if (found.size >= limit) break;
  }
  return [...found.values()].slice(0, limit).map(listedOf);
}
