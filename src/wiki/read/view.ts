import { formatOf, normalPath } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Settings } from '../../config/settings.js';
import type { Format, Source } from '../../markup/index.js';
import { withLf } from '../../text/text-file.js';
import type { Perishable } from '../CommitCache.js';
import { trashEntryOf, type TrashEntry } from '../history/trash.js';
import { notFound, renamedTo, resolveFile, subjectNamed, type Subject } from '../look-up.js';
import { fullNameOf, identityOf } from '../names.js';
import { checkPageSize, readPageText } from '../page-bytes.js';
import { commitOf, existingCommit, existingVersion } from '../revisions.js';
import type { Commit, Version } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** A rendered page, with the commit that wrote its text. */
export interface Page extends Source, Commit {
  readonly kind: 'page';
  readonly path: string;
  readonly html: string;
  /** Only with the `pageInfo` setting, since the first date takes a walk through its history. */
  readonly info: { readonly created: Date; readonly size: number } | undefined;
  /** Whether HEAD holds this text, holds a later one, or has lost the page. */
  readonly state: 'current' | 'old' | 'erased';
}

/** What stands where HEAD has no page or upload. */
export interface Absence {
  readonly kind: 'absent';
  readonly name: string;
  readonly message: string;
  readonly renamedTo: string | undefined;
  readonly erased: TrashEntry | undefined;
  /** Whether there are pages under this name. */
  readonly isFolder: boolean;
}

/** A page as it is, or as it was in a revision. */
export function viewPage(wiki: Wiki, name: string, rev?: string): Promise<Page | Absence> {
  return wiki.cached(
    wiki.cache.pages,
    rev === undefined ? `/${name}` : JSON.stringify([name, rev]),
    (tables) => renderPage(wiki, tables, name, rev),
  );
}

async function renderPage(
  wiki: Wiki,
  tables: Tables,
  name: string,
  rev?: string,
): Promise<Perishable<Page | Absence>> {
  const found = await (rev === undefined
    ? current(tables, name)
    : earlier(wiki, tables, name, rev));
  if (!found) return { value: absenceOf(tables, name), until: Infinity };
  const { subject, version, size } = found;
  const text = await readPageText(wiki, { path: version.path, blob: version.oid, size });
  const info = wiki.settings.pageInfo ? await infoOf(wiki, tables, version) : undefined;
  const source = { name: subject.name, format: formatOf(version.path), text };
  const site = new LiveSite(wiki.addresses, tables);
  const page: Page = {
    kind: 'page',
    ...source,
    ...commitOf(version.commit),
    path: normalPath(version.path),
    html: await site.render(source, wiki.settings),
    info,
    state: stateOf(subject, version),
  };
  return { value: page, until: site.expires };
}

/** The name of the page that `/` shows, if the wiki has one. */
export async function startPageName(wiki: Wiki): Promise<string | undefined> {
  return startPageIn(await wiki.tables(), wiki.settings)?.name;
}

/** The start page: the one that the settings name, or else one that git users would expect. */
export function startPageIn({ files }: Tables, { startPage }: Settings): FileRecord | undefined {
  return (
    files.resolve('page', startPage) ??
    files.resolve('page', 'Home') ??
    files.resolve('page', 'README')
  );
}

/** The HTML that a text would give as a page. */
export async function preview(
  wiki: Wiki,
  draft: { name: string; text: string; format?: Format | undefined },
): Promise<string> {
  const text = withLf(draft.text);
  checkPageSize(wiki.settings, text);
  const tables = await wiki.tables();
  const existing = tables.files.named('page', draft.name);
  const format = draft.format ?? formatOf(existing?.path ?? '');
  const site = new LiveSite(wiki.addresses, tables);
  return site.render({ name: draft.name, format, text }, wiki.settings);
}

/** How a version stands to what HEAD holds. */
export function stateOf({ blob }: Subject, { oid }: Version): Page['state'] {
  if (blob === '') return 'erased';
  return blob === oid ? 'current' : 'old';
}

/** Why a name leads to nothing, and where its page or upload went. */
export function absenceOf(tables: Tables, name: string): Absence {
  const identity = identityOf(name);
  const successor = renamedTo(tables, identity);
  const erased = tables.trash.resolve(identity.kind, identity.name);
  return {
    kind: 'absent',
    name,
    message: notFound(tables, identity).message,
    renamedTo: successor && fullNameOf(successor),
    erased: erased && trashEntryOf(erased),
    isFolder: tables.files.list('page', { limit: 1 }, name).items.length > 0,
  };
}

async function infoOf(
  wiki: Wiki,
  tables: Tables,
  { path, oid, commit }: Version,
): Promise<Page['info']> {
  const first = [...tables.history.lineage({ path, blob: oid })].at(-1) ?? commit;
  return { created: commitOf(first).date, size: await wiki.repository.reader.size(oid) };
}

interface Found {
  readonly subject: Subject;
  readonly version: Version;
  readonly size?: number;
}

function current(tables: Tables, name: string): Found | undefined {
  const file = resolveFile(tables, { kind: 'page', name });
  if (!file) return undefined;
  const commit = existingCommit(tables, file.revision);
  return {
    subject: file,
    size: file.size,
    version: { path: file.path, mode: file.mode, oid: file.blob, commit },
  };
}

async function earlier(
  wiki: Wiki,
  tables: Tables,
  name: string,
  rev: string,
): Promise<Found | undefined> {
  const subject = subjectNamed(tables, name);
  if (subject.kind !== 'page') return undefined;
  return { subject, version: await existingVersion(wiki, tables, subject, rev) };
}
