// The door for reading. A name is looked up here, once, and all that follows is given what was found.
import {
  identityOf,
  impliedTitle,
  normalPath,
  sourceFrom,
  type Identity,
} from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import type { Rendered, Source } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { looksGarbled } from '../../text/encoding.js';
import { textOf } from '../../text/text-file.js';
import { CommitCache, type Perishable } from '../CommitCache.js';
import { resolveFile, subjectOf, type Subject } from '../look-up.js';
import { readPageBytes } from '../page-bytes.js';
import { blocksIn } from '../reports/block.js';
import {
  commitOf,
  existingCommit,
  existingVersion,
  type Commit,
  type Version,
} from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { absenceOf, type Absence } from './absence.js';
import { LiveSite } from './LiveSite.js';

/** A page or upload, with the commit that wrote it. */
interface Shown extends Commit {
  /** An upload's starts with `files/`. */
  readonly name: string;
  /** Whether HEAD holds this content, holds a later one, or has lost the name. */
  readonly state: 'current' | 'old' | 'erased';
}

/** A rendered page. */
export interface Page extends Shown, Source, Rendered {
  readonly kind: 'page';
  readonly path: string;
  /** Only with the `pageInfo` setting, since the first date takes a walk through its history. */
  readonly info: { readonly created: Date; readonly size: number } | undefined;
  /** Whether its file seems to be in an encoding that `legacyEncoding` would have to name. */
  readonly isGarbled: boolean;
  readonly hasReport: boolean;
}

/** What there is to say of an upload. */
export interface Upload extends Shown {
  readonly kind: 'upload';
  readonly size: number;
}

/** What a name leads to. */
export type View = Page | Upload | Absence;

interface Found {
  readonly subject: Subject;
  readonly version: Version;
  readonly size?: number;
}

const pageCache = (): CommitCache<View> =>
  new CommitCache((page) => (page.kind === 'page' ? page.text.length + page.html.length : 0));

/** A page or upload as it is, or as it was in a revision. */
export function view(wiki: Wiki, name: string, rev?: string): Promise<View> {
  return wiki.cached(
    pageCache,
    rev === undefined ? `/${name}` : JSON.stringify([name, rev]),
    (tables) => makeView(wiki, tables, identityOf(name), rev),
  );
}

/** The same, where only a page will do. */
export async function viewPage(wiki: Wiki, name: string, rev?: string): Promise<Page> {
  const page = await view(wiki, name, rev);
  if (page.kind === 'page') return page;
  throw new Refusal(
    'not_found',
    page.kind === 'absent' ? page.message : `"${page.name}" is an upload, not a page.`,
  );
}

async function makeView(
  wiki: Wiki,
  tables: Tables,
  identity: Identity,
  rev: string | undefined,
): Promise<Perishable<View>> {
  const found =
    rev === undefined ? current(tables, identity) : await earlier(wiki, tables, identity, rev);
  if (!found) return { value: absenceOf(tables, identity), until: Infinity };

  const { subject, version } = found;
  const { path, oid: blob } = version;
  const size = found.size ?? (await wiki.repository.contents.open({ path, blob })).size;
  const name = fullNameOf(subject);
  const shown = {
    name,
    ...commitOf(version.commit),
    state: stateOf(found),
  };
  if (subject.kind !== 'page') {
    return { value: { kind: 'upload', ...shown, size }, until: Infinity };
  }

  const { legacyEncoding } = wiki.settings;
  const bytes = await readPageBytes(wiki, { path, blob, size });
  const source = sourceFrom({ name, path }, textOf(bytes, legacyEncoding));
  const info = wiki.settings.pageInfo ? { created: createdOn(tables, version), size } : undefined;
  const site = new LiveSite(wiki.addresses, { wiki, tables });
  const {
    html,
    tags,
    heading,
    listsSubpages,
    sections,
    title = impliedTitle(path),
  } = await site.render(source, wiki.settings);
  const page: Page = {
    kind: 'page',
    ...shown,
    ...source,
    path: normalPath(path),
    html,
    title,
    tags,
    heading,
    info,
    listsSubpages,
    sections,
    hasReport: blocksIn(source.text).length > 0,
    isGarbled: looksGarbled(bytes, legacyEncoding),
  };
  return { value: page, until: site.expires };
}

function current(tables: Tables, identity: Identity): Found | undefined {
  const file = resolveFile(tables, identity);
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
  identity: Identity,
  rev: string,
): Promise<Found> {
  const subject = subjectOf(tables, identity);
  return { subject, version: await existingVersion(wiki, tables, subject, rev) };
}

function stateOf({ subject, version }: Found): Shown['state'] {
  if (subject.blob === '') return 'erased';
  return subject.blob === version.oid ? 'current' : 'old';
}

function createdOn(tables: Tables, { path, oid, commit }: Version): Date {
  return commitOf([...tables.history.lineage({ path, blob: oid })].at(-1) ?? commit).date;
}
