import type { ProcessLock } from '../../git/ProcessLock.js';
import { Remote } from '../../git/transport/Remote.js';
import { Chore } from '../../support/Chore.js';
import { messageOf } from '../../support/failures.js';
import { Queue } from '../../support/Queue.js';
import type { Wiki } from '../Wiki.js';
import type { Outcome } from './round.js';
import type { Side, Syncing, SyncStatus } from './status.js';
import { syncOnce } from './sync-round.js';

/** Long enough for a burst of saves to go out as one push. */
const afterChange = 500;

const behind: SyncStatus = { state: 'syncing', message: 'Changes are on their way to the remote.' };

/** Keeps the wiki and its remote in step, in the background. Editing never waits for it. */
export class Sync implements Syncing {
  lastInStep: Date | undefined;
  readonly #wiki: Wiki;
  readonly #remote: Remote;
  readonly #lock: ProcessLock;
  readonly #rounds = new Queue();
  readonly #stopping = new AbortController();
  readonly #chore = new Chore(async () => {
    await this.run();
    this.#chore.within(this.#wiki.settings.remote.intervalSeconds * 1000);
  });
  #last: Outcome = { state: 'starting', message: 'The first sync is under way.' };

  constructor(wiki: Wiki, address: string) {
    this.#wiki = wiki;
    this.#remote = new Remote(wiki.repository, address);
    this.#lock = wiki.repository.lock('sync');
  }

  get address(): string {
    return this.#remote.shownAddress;
  }

  async status(): Promise<SyncStatus> {
    const { repository } = this.#wiki;
    const [head, tip] = [await repository.head(), await repository.talk.tip()];
    const { commit, talk, ...status } = this.#last;
    if (status.state !== 'ok' || (commit === head.commit && talk === tip)) return status;
    this.nudge();
    return behind;
  }

  /** Has rounds run from now on. */
  start(): void {
    this.#chore.within(0);
  }

  nudge(): void {
    this.#chore.within(afterChange);
  }

  run(follow?: Side): Promise<SyncStatus> {
    const [wiki, remote, { signal }] = [this.#wiki, this.#remote, this.#stopping];
    return this.#rounds.run(async () => {
      const outcome = await this.#lock
        .hold(() => syncOnce({ wiki, remote, signal, follow }))
        .catch((error: unknown): Outcome => ({ state: 'failing', message: messageOf(error) }));
      if (!signal.aborted) this.#note(outcome);
      return outcome;
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#chore.stop(), this.#rounds.drained()]);
    this.#lock.close();
  }

  #note(outcome: Outcome): void {
    const { state, sideBranch, message } = outcome;
    // A failure's words differ from one attempt to the next.
    if (state !== this.#last.state || (state !== 'failing' && message !== this.#last.message)) {
      const level = state === 'ok' ? 'info' : 'warn';
      this.#wiki.log[level]({ sync: state, remote: this.address, sideBranch }, message);
    }
    if (state === 'ok') this.lastInStep = new Date();
    this.#last = outcome;
  }
}
