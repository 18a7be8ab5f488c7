import type { Catalog } from '../../catalog/Catalog.js';
import type { Advance, Repository } from '../../git/Repository.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { hasCode } from '../../support/failures.js';
import type { Log } from '../../support/log.js';
import { Convoy } from './Convoy.js';
import { Declined } from './Declined.js';
import { LostRace, Mover } from './Mover.js';
import type { Gate, Publish, Task } from './turn.js';

/** What the queue may know of a task. */
export interface WriteOptions {
  /** The one page that it reads and commits. It can then share its turn. */
  readonly page?: string | undefined;
  /** Whether it takes in what the remote has, and so passes no gate. */
  readonly isSync?: boolean;
}

interface Parts {
  readonly repository: Repository;
  readonly catalog: Catalog;
  readonly log: Log;
  readonly gate: () => Gate | undefined;
  /** Is told after each write that has moved a ref. */
  readonly changed: () => void;
}

/** Only someone who commits in the working tree without a pause can use these up. */
const maxAttempts = 20;

const mostWaiting = 1000;

/** Gives writes their turns, runs again those that lose a race, and brings the catalog along. */
export class WriteQueue {
  readonly #parts: Parts;
  /**
   * For each write that has not been answered yet, the commit before it. Nobody has been told of
   * the change, so readers may go on with that one instead of waiting for the catalog.
   */
  readonly #landing = new Map<Oid, Oid | undefined>();
  /** Those that wait or run, with their outcomes. */
  readonly #convoys = new Map<Convoy, Promise<PromiseSettledResult<unknown>[]>>();
  readonly #underWay = new Set<Promise<unknown>>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** How many writes are running or waiting. */
  get length(): number {
    return this.#underWay.size;
  }

  /** The commit that readers see while HEAD stands at this one. */
  shownAt(commit: Oid | undefined): Oid | undefined {
    return commit !== undefined && this.#landing.has(commit) ? this.#landing.get(commit) : commit;
  }

  async run<T>(task: Task<T>, { page, isSync = false }: WriteOptions = {}): Promise<T> {
    if (!isSync && this.length >= mostWaiting) {
      throw new Refusal('busy', 'Too many changes are waiting to be saved. Try again shortly.');
    }
    const result = page === undefined ? this.#alone(task, isSync) : this.#inConvoy(page, task);
    this.#underWay.add(result);
    return result.finally(() => this.#underWay.delete(result));
  }

  /** Resolves once no write is running or waiting. */
  async drained(): Promise<void> {
    while (this.length > 0) await Promise.allSettled(this.#underWay);
  }

  async #inConvoy<T>(page: string, task: Task<T>): Promise<T> {
    for (const convoy of [...this.#convoys.keys(), new Convoy()]) {
      const place = convoy.board(page, task);
      if (place === undefined) continue;
      const outcomes = await this.#outcomesOf(convoy).catch((error: unknown) => {
        // One rider's uncommitted file, say, must not refuse the others.
        const mayBeOnes =
          error instanceof Declined ||
          (error instanceof Refusal && !hasCode(error, 'busy', 'unreachable'));
        if (convoy.size === 1 || !mayBeOnes) throw error;
      });
      const outcome = outcomes?.[place];
      if (outcome?.status === 'rejected') throw outcome.reason;
      if (outcome) return outcome.value as T;
      break;
    }
    return this.#alone(task);
  }

  #outcomesOf(convoy: Convoy): Promise<PromiseSettledResult<unknown>[]> {
    const outcomes =
      this.#convoys.get(convoy) ??
      this.#alone((turn) => convoy.run(turn)).finally(() => this.#convoys.delete(convoy));
    this.#convoys.set(convoy, outcomes);
    return outcomes;
  }

  async #alone<T>(task: Task<T>, isSync = false): Promise<T> {
    const { repository, catalog, log } = this.#parts;
    const targets: Oid[] = [];
    const attempt = (publish?: Publish): Promise<T> =>
      repository.exclusively((advance) =>
        this.#attempt(task, publish, (from, to, lastWord) => {
          targets.push(to);
          this.#landing.set(to, from.commit);
          return advance(from, to, lastWord);
        }),
      );
    try {
      const result = await ((isSync ? undefined : this.#parts.gate()?.pass(attempt)) ?? attempt());
      // The change is safe in git whatever happens here, and the next read tries again.
      await catalog.current().catch((err: unknown) => log.error({ err }, 'The catalog is behind.'));
      return result;
    } finally {
      for (const commit of targets) this.#landing.delete(commit);
      if (targets.length > 0) this.#parts.changed();
    }
  }

  async #attempt<T>(task: Task<T>, publish: Publish | undefined, advance: Advance): Promise<T> {
    const { repository, catalog, changed } = this.#parts;
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      const head = await repository.head();
      const tables = await catalog.asOf([head.commit]);
      if (tables.commit !== head.commit) continue;
      const mover = new Mover({ repository, head, advance, publish, changed });
      try {
        const { commit, move } = mover;
        return await task({ repository, head, tables, commit, move }).finally(() => mover.finish());
      } catch (error) {
        if (!(error instanceof LostRace)) throw error;
      }
    }
    throw new Refusal('busy', "Commits keep arriving in the wiki's folder. Try again shortly.");
  }
}
