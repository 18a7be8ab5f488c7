import { fullNameOf } from '../../links/claims.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { addressedName } from '../decoding/old-text.js';
import { importedName, isKnown } from './imported-name.js';
import { OldRequest } from './OldRequest.js';
import { addressFor } from './requests.js';

/** What the query of a `run.php` address asks for. */
export type Asked =
  { readonly kind: 'known'; readonly address: string } | { readonly kind: 'unknown' | 'nothing' };

/** An upload's only address, which the export has too; and a page in the export. */
const directAddress = /\/upload\/([^/]*)$|\/static\/(?:([^/]+)\.html)?$/;

/** Where such a query leads now. */
export async function askedBy(wiki: Wiki, query: string): Promise<Asked> {
  const request = new OldRequest(wiki, await wiki.tables(), query);
  if (request.isEmpty) return { kind: 'nothing' };
  const address = addressFor(request);
  return address === undefined ? { kind: 'unknown' } : { kind: 'known', address };
}

/** Whether a path has the form of one that PWP's web server answered with a file. */
export function isDirectAddress(path: string): boolean {
  return directAddress.test(path);
}

/** Where such a path leads now, if the wiki has what it named. */
export async function directAddressNow(wiki: Wiki, path: string): Promise<string | undefined> {
  const { to } = wiki.addresses;
  const [, upload, page] = directAddress.exec(path) ?? [];
  if (upload === '') return to('files');
  const name = addressedName(upload ?? page ?? 'index', wiki.settings.legacyEncoding);
  const tables = await wiki.tables();
  const now = importedName(tables, { kind: upload === undefined ? 'page' : 'upload', name });
  if (isKnown(tables, now)) return to(upload === undefined ? 'wiki' : '', fullNameOf(now));
  return upload === undefined && name === 'index' ? to('') : undefined;
}

/** Whether the wiki has, or once had, a page of exactly this name. */
export async function isKnownPage(wiki: Wiki, name: string): Promise<boolean> {
  return isKnown(await wiki.tables(), { kind: 'page', name });
}
