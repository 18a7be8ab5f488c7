import type { Stats } from 'node:fs';
import { chown, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Refusal } from '../Refusal.js';
import { writeDurably } from '../support/durable.js';
import { asRefusal, causeOf, ifMissing } from '../support/failures.js';

/** Writes a file that is also edited by hand. A symlink to it, its owner and by default its mode stay. */
export async function replaceFile(path: string, content: Buffer, mode?: number): Promise<void> {
  try {
    const target = (await realpath(path).catch(ifMissing)) ?? path;
    const old = await stat(target).catch(ifMissing);
    await writeDurably(target, content, { mode: mode ?? old?.mode });
    await ownLike(target, old ?? (await stat(dirname(target))));
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** What root writes for a server must stay that server's. */
export async function ownLike(path: string, model: Stats | undefined): Promise<void> {
  if (model && process.getuid?.() === 0) await chown(path, model.uid, model.gid);
}

/** Says why such a file cannot be written. */
export function cannotWrite(path: string, error: unknown): Refusal {
  return (
    asRefusal(error) ?? new Refusal('bad_settings', `Cannot write ${path}: ${causeOf(error)}.`)
  );
}
