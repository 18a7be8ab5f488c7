// Who changed accounts and rights. It is a file beside the users file, so that commands and servers share it.

import { createReadStream } from 'node:fs';
import { appendFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { isIn } from '../config/exposure.js';
import { ownLike } from '../config/replace-file.js';
import type { Settings } from '../config/settings.js';
import { ifMissing } from '../support/failures.js';
import type { Log } from '../support/log.js';

const entrySchema = z.object({ time: z.coerce.date(), by: z.string(), what: z.string() });

/** One change. */
export type AuditEntry = z.output<typeof entrySchema>;

type Place = Pick<Settings, 'usersFile' | 'repo'>;

const readBytes = 256 * 1024;

/** Records a change that has been made, there and in a server's log. */
export async function audit(place: Place, by: string, what: string, log?: Log): Promise<void> {
  log?.info({ by }, what);
  if (isIn(place.repo, place.usersFile)) return;
  const line = `${JSON.stringify({ time: new Date(), by, what })}\n`;
  const file = `${place.usersFile}.log`;
  try {
    await appendFile(file, line, { mode: 0o600 });
    await ownLike(file, await stat(place.usersFile).catch(ifMissing));
  } catch (err) {
    if (!log) throw err;
    log.error({ err }, `Cannot write ${file}.`);
  }
}

/** The latest changes, newest first. */
export async function latestChanges(place: Place, count: number): Promise<AuditEntry[]> {
  const file = `${place.usersFile}.log`;
  const stats = isIn(place.repo, file) ? undefined : await stat(file).catch(ifMissing);
  if (!stats) return [];
  const end = await buffer(createReadStream(file, { start: Math.max(stats.size - readBytes, 0) }));
  return end.toString().split('\n').flatMap(entriesIn).slice(-count).reverse();
}

function entriesIn(line: string): AuditEntry[] {
  try {
    return [entrySchema.parse(JSON.parse(line))];
  } catch {
    return [];
  }
}
