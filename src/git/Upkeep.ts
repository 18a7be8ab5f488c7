// Every save leaves a loose copy of its folder's tree: 400 KB in a folder of 10,000 pages. A
// geometric repack folds the loose objects and the small packs together and leaves the large packs
// alone, so its cost does not grow with the repository. It drops no object, reachable or not, and so
// needs no agreement with readers or with a write that is under way.
import { constants, setPriority } from 'node:os';
import { Chore } from '../support/Chore.js';
import type { Log } from '../support/log.js';
import type { ProcessLock } from './ProcessLock.js';
import type { Repository } from './Repository.js';

const delay = 3000;
/** Repack once the loose objects take this share of what the packs take, within these bounds. */
const loose = { share: 0.2, leastKiB: 256, mostKiB: 64 * 1024 };
const maxPacks = 20;

const modest = {
  'pack.threads': '1',
  'pack.windowMemory': '32m',
  'pack.deltaCacheSize': '16m',
  'core.bigFileThreshold': '16m',
  'repack.writeBitmaps': 'false',
};

/** Keeps a repository compact, in the background. */
export class Upkeep {
  readonly #repository: Repository;
  readonly #lock: ProcessLock;
  readonly #chore: Chore;

  constructor(repository: Repository, log: Log) {
    this.#repository = repository;
    this.#lock = repository.lock('upkeep');
    this.#chore = new Chore((signal) =>
      this.#repackIfDue(signal).catch((err: unknown) => {
        if (!signal.aborted) log.warn({ err }, 'Cannot repack the repository.');
      }),
    );
  }

  /** Says that objects may have been added. */
  nudge(): void {
    this.#chore.within(delay);
  }

  async stop(): Promise<void> {
    await this.#chore.stop();
    this.#lock.close();
  }

  async #repackIfDue(signal: AbortSignal): Promise<void> {
    const { git, config } = this.#repository;
    const counts = await git.text(['count-objects', '-v'], { signal });
    const count = (key: string): number =>
      Number(new RegExp(`^${key}: (\\d+)`, 'm').exec(counts)?.[1]);
    const tolerated = Math.max(count('size-pack') * loose.share, loose.leastKiB);
    if (count('size') < Math.min(tolerated, loose.mostKiB) && count('packs') < maxPacks) return;

    await this.#lock.holdIfFree(async () => {
      // Git refuses that kind in a partial clone.
      const inPartial = count('packs') < maxPacks ? [] : ['-a', '--keep-unreachable'];
      const kind = config.latest.isPartial ? inPartial : ['--geometric=2'];
      const args = ['repack', ...kind, '-d', '-l', '-n', '-q'];
      const { child, done } = git.start(args, { config: modest, signal });
      child.stdin.end();
      child.stdout.resume();
      if (child.pid !== undefined) setPriority(child.pid, constants.priority.PRIORITY_LOW);
      await done;
    });
  }
}
