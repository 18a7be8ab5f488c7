// News is read from git, between two positions of its branches. So it is the same whether a change came by
// a save, a push or a commit in the folder, and a crash after the change cannot lose it.

import { eventAdded, type TalkEvent } from '../../catalog/talk/events.js';
import { commitsSince } from '../../git/history/ancestry.js';
import type { Oid } from '../../git/types.js';
import { inBatches } from '../../support/batches.js';
import type { Wiki } from '../Wiki.js';
import type { Cursor } from './Outbox.js';

/** What has happened since a cursor. */
export interface Gathered {
  readonly commits: readonly Oid[];
  readonly events: readonly TalkEvent[];
}

/** Where the wiki's branches stand. News is told from the tables, which may be a write behind. */
export async function cursorOf(wiki: Wiki): Promise<Cursor> {
  const talk = (await wiki.repository.talk.tip()) ?? '';
  return { head: (await wiki.tables()).commit ?? '', talk };
}

/** What lies between two cursors. Where history was rewritten and the first is gone, nothing does. */
export async function gather(wiki: Wiki, from: Cursor, to: Cursor): Promise<Gathered> {
  const { git, reader, folder } = wiki.repository;
  const hasMoved = async (key: keyof Cursor): Promise<boolean> =>
    to[key] !== '' && to[key] !== from[key] && (from[key] === '' || reader.isCommit(from[key]));
  const commits = (await hasMoved('head'))
    ? await commitsSince(git, from.head || undefined, to.head)
    : [];
  const changes = (await hasMoved('talk'))
    ? await folder.changes(from.talk || undefined, to.talk)
    : [];
  const events = await inBatches(changes, (change) => eventAdded(reader, change));
  return {
    commits,
    events: events.filter((event) => event !== undefined).sort((a, b) => a.at - b.at),
  };
}
