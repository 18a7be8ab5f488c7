// Git's lock files name no owner, so after a crash nobody can tell whose they are. Ours are hard
// links to a file that already holds the new commit's hash: they never exist without that content,
// and the intent, noted before them, says which hash to look for.
import { constants, copyFileSync, linkSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { Refusal } from '../../Refusal.js';
import { inFolder, writeDurably, writeSynced, type Adjust } from '../../support/durable.js';
import { hasCode, unlessMissing } from '../../support/failures.js';
import { retryFor } from '../../support/retry.js';

const intentSchema = z.object({
  branch: z.string(),
  from: z.string().optional(),
  to: z.string(),
  locks: z.array(z.string()),
});

/** A move of a branch that is about to begin, and the locks it takes, relative to the git folder. */
export type Intent = z.infer<typeof intentSchema>;

const lockPatience = 2000;

/** The record of the one write that is under way, and the git locks that belong to it. */
export class Journal {
  /** Also holds a write's scratch files, which go when it ends. */
  readonly folder: string;
  readonly #gitDir: string;
  readonly #intentFile: string;
  readonly #claimFile: string;
  readonly #sharing: () => Adjust | undefined;

  constructor(gitDir: string, sharing: () => Adjust | undefined) {
    this.#sharing = sharing;
    this.folder = join(gitDir, 'pwp', 'write');
    this.#gitDir = gitDir;
    this.#intentFile = join(this.folder, 'intent.json');
    this.#claimFile = join(this.folder, 'claim');
  }

  /** The write that was begun and not finished, if there is one. */
  unfinished(): Intent | undefined {
    const text = unlessMissing(() => readFileSync(this.#intentFile, 'utf8'));
    return text === undefined ? undefined : intentSchema.parse(JSON.parse(text));
  }

  async note(intent: Intent): Promise<void> {
    await writeDurably(this.#intentFile, JSON.stringify(intent), { adjust: this.#sharing() });
  }

  /** Takes the intent's locks, waiting briefly for any that git holds. */
  async lock(intent: Intent): Promise<void> {
    // An earlier claim may live on as the branch's file, so it must not be written over.
    rmSync(this.#claimFile, { force: true });
    await writeSynced(this.#claimFile, claimOf(intent), { adjust: this.#sharing() });
    for (const lock of this.#locksOf(intent)) {
      if (await retryFor(lockPatience, () => this.#claim(lock))) continue;
      throw new Refusal(
        'busy',
        `Git is at work in the wiki's folder: ${lock} exists. Try again; if no git command is running there, remove that file.`,
      );
    }
  }

  /** Removes those of the intent's locks that are its own. */
  unlock(intent: Intent): void {
    for (const lock of this.#locksOf(intent).reverse()) {
      const content = unlessMissing(() => readFileSync(lock, 'latin1'));
      if (content === claimOf(intent)) rmSync(lock);
    }
  }

  /** Forgets the write. */
  clear(): void {
    for (const name of unlessMissing(() => readdirSync(this.folder)) ?? []) {
      rmSync(join(this.folder, name), { force: true, recursive: true });
    }
  }

  #locksOf(intent: Intent): string[] {
    return intent.locks.map((lock) => join(this.#gitDir, lock));
  }

  async #claim(lock: string): Promise<boolean> {
    try {
      await inFolder(lock, () => linkOrCopy(this.#claimFile, lock), this.#sharing());
      return true;
    } catch (error) {
      if (hasCode(error, 'EEXIST')) return false;
      throw error;
    }
  }
}

/** Gives a file a second name, which must be free. Where there are no hard links, it copies. */
export function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    if (!hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS', 'EXDEV')) throw error;
    copyFileSync(from, to, constants.COPYFILE_EXCL);
  }
}

/** What a ref file holds, so that the branch's lock can become the branch by a rename. */
function claimOf(intent: Intent): string {
  return `${intent.to}\n`;
}
