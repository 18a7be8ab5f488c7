import { ruleKey } from '../../rights/keys.js';
import type { Connection } from '../Connection.js';
import { nameAt } from '../identity.js';
import { mentionsIn, type TalkEvent } from './events.js';

type Of<Kind extends TalkEvent['kind']> = Extract<TalkEvent, { kind: Kind }>;

/** Records what all the events about one comment, proposal or user come to. They are in order. */
export function fold(db: Connection, events: readonly TalkEvent[]): void {
  const [comment, proposal] = [lastOf(events, 'comment'), lastOf(events, 'propose')];
  if (comment) foldComment(db, comment, events);
  else if (proposal) foldProposal(db, proposal, events);
  else if (events[0]?.subject === '') foldUser(db, events[0].user, events);
}

function foldComment(db: Connection, comment: Of<'comment'>, events: readonly TalkEvent[]): void {
  const { subject: id, thread = id, at, user, by, page, proposal = null, quote } = comment;
  const edit = lastOf(events, 'edit');
  const text = lastOf(events, 'remove') ? null : storable((edit ?? comment).text);
  db.run('INSERT OR REPLACE INTO comments VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', [
    ...[id, thread, at, user, storable(by)],
    ...(page ? [page.path, page.revision, ruleKey(nameAt(page.path))] : [null, null, null]),
    ...[
      proposal,
      Number(edit !== undefined),
      Number(lastOf(events, 'resolve')?.isResolved ?? false),
    ],
    ...[quote ? JSON.stringify(quote) : null, text],
  ]);
  if (events.length > 1) db.run('DELETE FROM mentions WHERE id = ?', [id]);
  for (const name of mentionsIn(text ?? '')) {
    db.run('INSERT OR IGNORE INTO mentions VALUES (?, ?)', [name, id]);
  }
}

function foldProposal(db: Connection, latest: Of<'propose'>, events: readonly TalkEvent[]): void {
  const { subject: id, author, title, head, topic = null, files } = latest;
  const first = events.find(({ kind }) => kind === 'propose') ?? latest;
  // Where two servers have disagreed, what is in the wiki counts. A version that is not there stays open.
  const closings = events
    .filter((event) => event.kind === 'close')
    .filter((event) => (event.head ?? head) === head);
  const closing = closings.find(({ state }) => state === 'accepted') ?? closings[0];
  const last = closing ?? latest;
  db.run('INSERT OR REPLACE INTO proposals VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', [
    ...[
      id,
      closing?.state ?? 'open',
      first.at,
      first.user,
      storable(author.name),
      storable(title),
      head,
      topic,
    ],
    ...[last.at, last.user, storable(last.by), closing?.revision ?? null, JSON.stringify(latest)],
  ]);
  db.run('DELETE FROM proposed_paths WHERE proposal = ?', [id]);
  for (const { path, from = path, before } of files) {
    for (const each of new Set([from, path])) {
      const blob = each === from ? (before?.oid ?? null) : null;
      db.run('INSERT OR IGNORE INTO proposed_paths VALUES (?, ?, ?, ?)', [
        id,
        each,
        blob,
        ruleKey(nameAt(each)),
      ]);
    }
  }
}

function foldUser(db: Connection, user: string, events: readonly TalkEvent[]): void {
  for (const { name, isOn, at, position } of events.filter((event) => event.kind === 'watch')) {
    db.run('INSERT OR REPLACE INTO watches VALUES (?, ?, ?, ?, ?, ?)', [
      user,
      ruleKey(name),
      storable(name),
      Number(isOn),
      at,
      position,
    ]);
  }
  const read = lastOf(events, 'read');
  const wantsMail = Number(lastOf(events, 'mail')?.isOn ?? true);
  db.run('INSERT OR REPLACE INTO readers VALUES (?, ?, ?, ?)', [
    user,
    read?.at ?? 0,
    read?.position ?? 0,
    wantsMail,
  ]);
}

function lastOf<Kind extends TalkEvent['kind']>(
  events: readonly TalkEvent[],
  kind: Kind,
): Of<Kind> | undefined {
  return events.findLast((event): event is Of<Kind> => event.kind === kind);
}

/** SQLite ends a text at a NUL. */
function storable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\ufffd');
}
