// A request to PWP is named like `wiki/EditPage`. It is recognised by the words in that name, so
// that a view, its form and the request behind the form's button all lead to the same place.
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import { exactSubject, renamedTo } from '../../wiki/look-up.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { addressedName } from '../decoding/old-text.js';
import { distinctName, plainName, type OldName } from '../planning/new-names.js';
import type { ItemKind } from '../reading/Items.js';

interface Lead {
  readonly words: RegExp;
  /** The route for the page or upload that the address names. */
  readonly named?: string;
  /** The route if it names none. */
  readonly otherwise: string;
}

/** The first that matches counts. Every route here only shows something, be it a form. */
const leads: readonly Lead[] = [
  { words: /trash/, otherwise: 'trash' },
  { words: /diff|compare/, named: 'diff', otherwise: 'recent' },
  { words: /history|revision|restore/, named: 'history', otherwise: 'recent' },
  { words: /backlink|referr/, named: 'backlinks', otherwise: 'pages' },
  { words: /report/, otherwise: 'reports' },
  { words: /search|goto|find/, otherwise: 'search' },
  { words: /recent|changes/, otherwise: 'recent' },
  { words: /calendar/, otherwise: 'calendar' },
  { words: /static|export/, otherwise: 'export' },
  { words: /status|statistic|info/, otherwise: 'status' },
  { words: /conf(?!irm|lict)|setting|variable|interwiki/, otherwise: 'settings' },
  { words: /erase|delete|remove/, named: 'erase', otherwise: 'pages' },
  { words: /rename/, named: 'rename', otherwise: 'pages' },
  { words: /copy/, named: 'copy', otherwise: 'pages' },
  { words: /upload|file/, named: 'wiki', otherwise: 'files' },
  { words: /edit|create|new|save|preview|merge/, named: 'edit', otherwise: 'new' },
  { words: /list|index/, otherwise: 'pages' },
];

const view: Omit<Lead, 'words'> = { named: 'wiki', otherwise: '' };

/** Where the query of a `run.php` address leads now. Nowhere if it has none of PWP's parameters. */
export async function newAddress(wiki: Wiki, query: string): Promise<string | undefined> {
  const parameters = parametersOf(query, wiki.settings.legacyEncoding);
  if (!parameters.has('iRequest') && !parameters.has('iPage')) return undefined;
  const request = parameters.get('iRequest')?.toLowerCase() ?? '';
  const { named, otherwise } = leads.find(({ words }) => words.test(request)) ?? view;
  const valueLike = (key: RegExp): string | undefined =>
    [...parameters].find(([each, value]) => key.test(each) && value !== '')?.[1];

  const [page, file] = [valueLike(/^iPage$/), valueLike(/^iFile/)];
  const name = file ?? page;
  if (otherwise === 'search') {
    const q = valueLike(/^i(?:Search|Query|Text|Term|Goto)/) ?? name;
    return wiki.addresses.to('search', undefined, { q });
  }
  if (named === undefined || name === undefined) return wiki.addresses.to(otherwise);

  const tables = await wiki.tables();
  const isAboutFile = file !== undefined || /upload|file/.test(request);
  const mayBeFile = named !== 'wiki' && named !== 'edit';
  const isOnlyFile = (): boolean =>
    !isKnown(tables, present(tables, 'page', name)) &&
    isKnown(tables, present(tables, 'upload', name));
  const kind = isAboutFile || (mayBeFile && isOnlyFile()) ? 'upload' : 'page';
  const subject = present(tables, kind, name);
  if (kind === 'page' || mayBeFile) return wiki.addresses.to(named, fullNameOf(subject));
  // The list of uploads may have been opened from a page, and carry that page's name.
  const isFile = file !== undefined || isKnown(tables, subject);
  return wiki.addresses.to('files', isFile ? subject.name : undefined);
}

/** Whether the wiki has, or once had, a page or upload of exactly this name. */
export function isKnown(tables: Tables, name: OldName): boolean {
  return (exactSubject(tables, name) ?? renamedTo(tables, name)) !== undefined;
}

/** The name that an import gave, or would give, to an old one. */
function present(tables: Tables, kind: ItemKind, name: string): OldName {
  const distinct = { kind, name: distinctName({ kind, name }) };
  return isKnown(tables, distinct) ? distinct : { kind, name: plainName({ kind, name }) };
}

/** `URLSearchParams` would lose a legacy encoding. An address copied from HTML keeps its `&amp;`. */
function parametersOf(query: string, legacy: string): Map<string, string> {
  const pairs = query.split(/&(?:amp;)?/).map((pair): [string, string] => {
    const [key = '', ...value] = pair.replaceAll('+', ' ').split('=');
    return [key, addressedName(value.join('='), legacy)];
  });
  return new Map(pairs);
}
