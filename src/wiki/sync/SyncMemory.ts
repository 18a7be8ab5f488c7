import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Repository } from '../../git/Repository.js';
import type { Remote } from '../../git/transport/Remote.js';
import { writeDurably } from '../../support/durable.js';

const schema = z.object({
  /** The remote's address and the wiki's branch. The rest holds only for these. */
  pair: z.string(),
  /** The branch there that the wiki syncs with, and whether it was the one that the remote's HEAD named. */
  branch: z.string().optional(),
  wasMain: z.boolean().optional(),
  /** Its last commit. */
  seen: z.string().optional(),
});

type Facts = z.infer<typeof schema>;

/** What the remote was like last time. Without that, a commit that was taken off it would look new. */
export class SyncMemory {
  readonly #file: string;
  #facts: Facts;

  /** With nothing noted, it goes by what git last saw of that remote, if this is a clone of it. */
  static async recall(repository: Repository, remote: Remote, own: string): Promise<SyncMemory> {
    const file = join(repository.stateDir, 'sync.json');
    const pair = `${remote.shownAddress} ${own}`;
    const noted = read(file);
    if (noted?.pair === pair) return new SyncMemory(file, noted);
    const { tip, wasMain } = await remote.tracked(own);
    return new SyncMemory(file, { pair, branch: tip && own, wasMain, seen: tip });
  }

  private constructor(file: string, facts: Facts) {
    this.#file = file;
    this.#facts = facts;
  }

  get facts(): Readonly<Facts> {
    return this.#facts;
  }

  async note(news: Omit<Facts, 'pair'>): Promise<void> {
    this.#facts = { ...this.#facts, ...news };
    const text = JSON.stringify(schema.parse(this.#facts));
    if (text !== JSON.stringify(read(this.#file))) await writeDurably(this.#file, text);
  }
}

function read(file: string): Facts | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
}
