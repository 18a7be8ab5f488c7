import type { Tables } from '../../catalog/tables/Tables.js';
import type { Oid } from '../../git/types.js';
import { unreadFilesIn } from '../doctor/unread.js';
import { isIndexing } from '../read/early.js';
import { startPageIn } from '../read/start-page.js';
import { syncStatusOf } from '../sync/control.js';
import type { Wiki } from '../Wiki.js';
import { statisticsOf, type Statistics } from './statistics.js';

type Total = ReturnType<Tables['files']['total']>;

/** The wiki in figures. It holds no password. The remote's address and failures are for admins. */
export interface Status extends Statistics {
  readonly pages: Total;
  readonly uploads: Total;
  /** A line on the files that are pages to other tools, but not to this one. */
  readonly unreadFiles: string | undefined;
  readonly startPage: string;
  readonly trash: number;
  readonly commits: number;
  readonly authors: number;
  readonly firstChange: Date | undefined;
  readonly lastChange: Date | undefined;
  readonly branch: string | undefined;
  readonly head: Oid | undefined;
  readonly sync: Awaited<ReturnType<typeof syncStatusOf>>;
  readonly variables: readonly (readonly [string, string])[];
  readonly interwiki: readonly (readonly [string, string])[];
}

/** Counts, sizes, ages, and what pages can refer to. */
export async function statusOf(wiki: Wiki): Promise<Status> {
  const tables = await wiki.tables();
  const { files, trash, activity } = tables;
  const { branch, commit } = await wiki.repository.head();
  const { commits, authors, first, last } = activity.extent();
  const dateOf = (seconds: number | null): Date | undefined =>
    seconds === null ? undefined : new Date(seconds * 1000);
  const { settings } = wiki;
  return {
    pages: files.total('page'),
    uploads: files.total('upload'),
    unreadFiles: unreadFilesIn(tables),
    ...statisticsOf(tables),
    startPage: startPageIn(tables, settings)?.name ?? settings.startPage,
    trash: trash.count(),
    commits,
    authors,
    firstChange: dateOf(first),
    lastChange: dateOf(last),
    branch: branch?.replace('refs/heads/', ''),
    head: wiki.rights.sight ? undefined : commit,
    sync: await syncStatusOf(wiki),
    variables: Object.entries(settings.variables),
    interwiki: Object.entries(settings.interwiki).map(([name, address]) => [
      name,
      address.replace(/\/\/[^/]*@/, '//'),
    ]),
  };
}

/** Fails unless the wiki can be read. */
export async function checkReadable(wiki: Wiki): Promise<void> {
  await (isIndexing(wiki) ? wiki.repository.head() : wiki.tables());
}

/** Why a load balancer should send this server no requests, if it should not. */
export async function unreadiness(wiki: Wiki): Promise<string | undefined> {
  const { commit } = await wiki.repository.head();
  const { sync } = wiki.store.chores;
  if (sync && !sync.lastInStep && commit === undefined) return 'It has not reached its remote yet.';
  if (isIndexing(wiki) && wiki.store.indexing.tables.commit === undefined) {
    return 'It is reading the repository for the first time.';
  }
  if (sync?.through && (await sync.status()).isOwnFault) {
    return "It cannot take in the remote's commits.";
  }
  await checkReadable(wiki);
  return undefined;
}
