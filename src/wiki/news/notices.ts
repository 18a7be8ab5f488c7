// The inbox and the mail are both made here, when they are asked for, from the tables as their reader sees them.

import { nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { ChangeNews, Interest, ReaderRecord } from '../../catalog/talk/News.js';
import type { Oid } from '../../git/types.js';
import { covers } from '../../rights/audience.js';
import { ruleKey } from '../../rights/keys.js';
import { oneLine } from '../edit/note.js';
import { mayAccept, namesIn } from '../proposals/proposal.js';
import type { Wiki } from '../Wiki.js';
import { Watches } from './Watches.js';

/** Something that another has done, and that concerns a user. */
export interface Notice {
  /** What they have done, as it stands between their name and what it is about. */
  readonly verb: string;
  readonly date: Date;
  readonly by: string;
  /** A summary, the start of a comment, or a proposal's title. */
  readonly text: string;
  /** What it is about, each with its address under the base path. */
  readonly about: readonly { readonly label: string; readonly address: string }[];
  readonly isUnread: boolean;
  /** Whether it is for this user in particular, and so worth a mail. */
  readonly isDirect: boolean;
}

interface Reader {
  readonly wiki: Wiki;
  readonly tables: Tables;
  readonly watches: Watches;
  readonly interest: Interest;
  readonly read: ReaderRecord;
  /** Of the commits, comments and proposals that are asked about, if not of the latest. */
  readonly ids: readonly string[] | undefined;
}

const most = { commits: 2000, files: 2000, comments: 200, proposals: 100 };

/** The latest notices for the wiki's user, or those on some commits, comments and proposals. Newest first. */
export async function noticesFor(wiki: Wiki, ids?: readonly string[]): Promise<Notice[]> {
  const [tables, { user }] = [await wiki.tables(), wiki.rights];
  if (!user) return [];
  return tables.together(() => {
    const watches = new Watches(tables, user.name);
    const interest = { user: user.name, email: user.email, keys: watches.keys };
    const reader = { wiki, tables, watches, interest, ids, read: tables.news.readerOf(user.name) };
    return [...changes(reader), ...comments(reader), ...proposals(reader)].sort(
      (a, b) => b.date.getTime() - a.date.getTime(),
    );
  });
}

function changes({ wiki, tables: { news }, watches, interest, read, ids }: Reader): Notice[] {
  const period = ids ? { ids } : { since: news.lastPosition(most.commits) };
  const byCommit = new Map<Oid, ChangeNews[]>();
  for (const change of news.changes(interest, period, most.files)) {
    const watch = watches.over(nameAt(change.pathNow));
    const isWanted =
      watch?.isOn !== 0 && (change.isOwn || (watch && watch.position < change.position));
    if (!isWanted) continue;
    const files = byCommit.get(change.hash) ?? [];
    byCommit.set(change.hash, files);
    files.push(change);
  }
  return [...byCommit].flatMap(([to, files]) =>
    files.slice(0, 1).map(({ date, author, summary, position, minor }) => ({
      ...{ verb: 'changed', date: new Date(date * 1000), by: author, text: summary },
      about: files
        .map(({ pathNow }) => nameAt(pathNow))
        .map((label) => ({ label, address: wiki.addresses.to('diff', label, { to }) })),
      isUnread: position > read.readPosition,
      isDirect: minor === 0,
    })),
  );
}

function comments({ wiki, tables, watches, interest, read, ids }: Reader): Notice[] {
  return tables.news
    .comments(interest, ids ? { ids } : { since: 0 }, most.comments)
    .flatMap((comment) => {
      const { id, at, author, text, pathNow, proposal } = comment;
      const name = pathNow === null ? undefined : nameAt(pathNow);
      const watch = name === undefined ? undefined : watches.over(name);
      const isWatched =
        watch?.isOn !== 0 && (comment.isOwn === 1 || (watch !== undefined && watch.at < at));
      if (!comment.isMention && !comment.isInvolved && !isWatched) return [];
      const address = wiki.addresses.to(
        name === undefined ? 'proposals' : 'comments',
        name ?? proposal ?? '',
      );
      return {
        verb: comment.isMention ? 'mentioned you on' : 'commented on',
        ...{ date: new Date(at), by: author, text: oneLine(text?.slice(0, 300) ?? '') },
        about: [
          {
            label: name ?? tables.proposals.withId(proposal ?? '')?.title ?? '',
            address: `${address}#comment:${id}`,
          },
        ],
        isUnread: at > read.readAt,
        isDirect: true,
      };
    });
}

function proposals(reader: Reader): Notice[] {
  const { wiki, tables, interest, read, ids } = reader;
  return tables.news
    .proposals(interest, ids ? { ids } : { since: 0 }, most.proposals)
    .flatMap((proposal) => {
      const { id, state, at, lastBy, title, user } = proposal;
      const isDirect =
        user === interest.user ||
        namesIn(tables, proposal).some((name) => isLookedAfter(reader, name));
      if (!isDirect && !mayAccept(wiki.rights, tables, proposal)) return [];
      return {
        verb:
          state === 'open' ? (user === interest.user ? 'revised' : 'asks for a review of') : state,
        ...{ date: new Date(at), by: lastBy, text: '', isDirect },
        about: [{ label: title, address: wiki.addresses.to('proposals', id) }],
        isUnread: at > read.readAt,
      };
    });
}

/** Not every editor of a large wiki can be asked to review. Those are who watch, whom a rule names, and admins. */
function isLookedAfter(
  { wiki: { rights }, tables, watches, interest }: Reader,
  name: string,
): boolean {
  const watch = watches.over(name);
  if (watch) return watch.isOn === 1;
  const isForAll = covers(rights.rules.audience('write', ruleKey(name)), [['users']]);
  if (rights.mayManage(true) || (!isForAll && rights.may('write', name))) return true;
  const page = tables.files.named('page', name);
  return page !== undefined && tables.news.hasWritten(interest.email, page.path);
}
