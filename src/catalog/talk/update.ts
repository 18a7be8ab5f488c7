import type { Oid } from '../../git/types.js';
import { inBatches, inSlices } from '../../support/batches.js';
import type { Work } from '../update/work.js';
import { eventAdded, type TalkEvent } from './events.js';
import { fold } from './fold.js';
import { talkTables } from './schema.js';

/** Brings the talk tables to the tip of their branch. It is a part of the catalog's one update. */
export async function updateTalk({ db, repository }: Work): Promise<void> {
  const { talk, folder, reader } = repository;
  const [tip, known] = [await talk.tip(), db.get<{ tip: Oid }>('SELECT tip FROM talk')?.tip];
  if (tip === known) return;

  const since = known !== undefined && (await reader.isCommit(known)) ? known : undefined;
  let changes = await folder.changes(since, tip);
  // Only someone who rewrites the branch by hand changes or removes a file.
  if (since === undefined || changes.some(({ before }) => before)) {
    for (const table of Object.keys(talkTables)) db.run(`DELETE FROM ${table}`);
    if (since !== undefined) changes = await folder.changes(undefined, tip);
  }

  const subjects = new Set<string>();
  await inBatches(changes, async (change) => {
    const event = await eventAdded(reader, change);
    if (!event) return;
    const subject = event.subject || `@${event.user}`;
    db.run('INSERT OR IGNORE INTO events VALUES (?, ?, ?, ?)', [
      subject,
      event.at,
      event.id,
      JSON.stringify(event),
    ]);
    subjects.add(subject);
  });
  await inSlices(subjects, (subject) => {
    const sql = `SELECT '[' || group_concat(json) || ']' FROM (SELECT json FROM events WHERE subject = ? ORDER BY at, id)`;
    fold(db, JSON.parse(db.text(sql, [subject])) as TalkEvent[]);
  });
  db.run('DELETE FROM talk');
  if (tip !== undefined) db.run('INSERT INTO talk VALUES (?)', [tip]);
}
