import { sourceFrom } from '../../catalog/identity.js';
import type { CommitRecord } from '../../catalog/tables/History.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { run } from '../../jobs/run.js';
import { fullNameOf } from '../../links/claims.js';
import type { Diff } from '../../text/diff.js';
import { subjectNamed, type Subject } from '../look-up.js';
import { comparableText } from '../page-bytes.js';
import { LiveSite } from '../read/LiveSite.js';
import { commitOf, existingCommit, versionAt, type Commit } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** One side of a comparison. `size` is `undefined` if the file did not exist then. */
export interface Side extends Commit {
  readonly size: number | undefined;
}

/** How a page or upload differs between two revisions. */
export interface Comparison {
  readonly name: string;
  readonly isErased: boolean;
  /** `undefined` if nothing came before `to`. */
  readonly from: Side | undefined;
  readonly to: Side;
  /** `undefined` if a side is not text, or is over the limit for a page. */
  readonly diff: Diff | undefined;
  /** Whether `to` is all that lies between the two. */
  readonly isOneChange: boolean;
  readonly isPage: boolean;
  /** If it was asked for: the page, with its changes marked. */
  readonly html: string | undefined;
}

interface Read {
  readonly side: Side;
  readonly text: string | undefined;
  readonly path: string;
  readonly changedIn: string;
}

/** Compares two revisions. `to` defaults to the latest, and `from` to the one before `to`. */
export async function compare(
  wiki: Wiki,
  request: {
    name: string;
    from?: string | undefined;
    to?: string | undefined;
    rendered?: boolean | undefined;
  },
): Promise<Comparison> {
  const tables = await wiki.tables();
  const subject = subjectNamed(tables, request.name);
  const [latest] = tables.history.lineage(subject);
  const to = existingCommit(tables, request.to ?? latest?.hash ?? '');
  const previous = await revisionBefore(wiki, tables, subject, to);
  const from = request.from === undefined ? previous : existingCommit(tables, request.from);

  const before = from && (await read(wiki, tables, subject, from));
  const after = await read(wiki, tables, subject, to);
  const [oldText, newText] = [before ? before.text : '', after.text];
  const [name, isPage] = [fullNameOf(subject), subject.kind === 'page'];
  const site = new LiveSite(wiki.addresses, { wiki, tables });
  const htmlOf = ({ path = '', text = '' }: Partial<Read> = {}): Promise<string> =>
    site.inset(sourceFrom({ name, path }, text), wiki.settings);
  return {
    name,
    isPage,
    isOneChange: from?.hash === previous?.hash && after.changedIn === to.hash,
    html:
      request.rendered && isPage
        ? await run('redline', { before: await htmlOf(before), after: await htmlOf(after) })
        : undefined,
    isErased: subject.blob === '',
    from: before?.side,
    to: after.side,
    diff:
      oldText === undefined || newText === undefined
        ? undefined
        : await run('diff', { before: oldText, after: newText }),
  };
}

async function revisionBefore(
  wiki: Wiki,
  tables: Tables,
  subject: Subject,
  commit: CommitRecord,
): Promise<CommitRecord | undefined> {
  const { hash } = (await versionAt(wiki, tables, subject, commit))?.commit ?? commit;
  const { history } = tables;
  for (const revision of history.lineage(subject)) {
    if (revision.hash === hash) return history.before(revision)[0];
  }
  return undefined;
}

async function read(
  wiki: Wiki,
  tables: Tables,
  subject: Subject,
  commit: CommitRecord,
): Promise<Read> {
  const version = await versionAt(wiki, tables, subject, commit);
  const { size, text } = await comparableText(
    wiki,
    version && { path: version.path, blob: version.oid },
  );
  return {
    side: { ...commitOf(commit), size },
    text,
    path: version?.path ?? '',
    changedIn: (version?.commit ?? commit).hash,
  };
}
