import type { ProcessLock } from '../../git/ProcessLock.js';
import { Remote } from '../../git/transport/Remote.js';
import { Chore } from '../../support/Chore.js';
import type { Log } from '../../support/log.js';
import { Queue } from '../../support/Queue.js';
import { WriteThrough } from '../servers/WriteThrough.js';
import type { Wiki } from '../Wiki.js';
import { failure, isReplica, type Outcome, type Rounds } from './round.js';
import type { Side, Syncing, SyncStatus } from './status.js';
import { syncOnce } from './sync-round.js';

/** Long enough for a burst of saves to go out as one push. */
const afterChange = 500;

const behind: SyncStatus = { state: 'syncing', message: 'Changes are on their way to the remote.' };

/** Writers wait for a remote that does not answer, so it is soon given up. */
const writersPatience = 10_000;

/** Keeps the wiki and its remote in step, in the background. Editing waits for it only under `remote.writeThrough`. */
export class Sync implements Syncing {
  lastInStep: Date | undefined;
  readonly through: WriteThrough | undefined;
  readonly #wiki: Wiki;
  readonly #stateLog: Log;
  readonly #remote: Remote;
  readonly #lock: ProcessLock;
  readonly #rounds = new Queue();
  readonly #stopping = new AbortController();
  readonly #chore = new Chore(async () => {
    await this.run();
    // Until the first good round the wiki may still be empty, so it tries again sooner.
    const retry = this.lastInStep ? Infinity : 2 ** ++this.#tries;
    this.#chore.within(Math.min(retry, this.#wiki.settings.remote.intervalSeconds) * 1000);
  });
  #tries = 0;
  #last: Outcome = { state: 'starting', message: 'The first sync is under way.' };

  /** @param stateLog Is told when the state changes. */
  constructor(wiki: Wiki, address: string, stateLog: Log = wiki.log) {
    this.#wiki = wiki;
    this.#stateLog = stateLog;
    const writesThrough = wiki.settings.remote.writeThrough && !isReplica(wiki);
    this.#remote = new Remote(
      wiki.repository,
      address,
      writesThrough ? writersPatience : undefined,
    );
    this.#lock = wiki.repository.lock('sync');
    const rounds: Rounds = {
      last: () => this.#last,
      note: (outcome) => this.#note(outcome),
      run: () => this.run(),
      alone: (task) => this.#alone(() => task(() => this.#round())),
    };
    const link = { wiki, remote: this.#remote, signal: this.#stopping.signal };
    this.through = writesThrough ? new WriteThrough(link, rounds) : undefined;
  }

  get address(): string {
    return this.#remote.shownAddress;
  }

  async status(): Promise<SyncStatus> {
    const { repository } = this.#wiki;
    const [head, tip] = [await repository.head(), await repository.talk.tip()];
    const { commit, talk, ...status } = this.#last;
    if (status.state !== 'ok' || (commit === head.commit && talk === tip)) return status;
    this.#chore.within(afterChange);
    return behind;
  }

  /** Has rounds run from now on. */
  start(): void {
    this.#chore.within(0);
  }

  /** What has passed the gate needs a round only if it then failed here, which the status notices. */
  nudge(): void {
    if (this.through) this.status().catch(() => undefined);
    else this.#chore.within(afterChange);
  }

  run(follow?: Side): Promise<Outcome> {
    return this.#alone(() => this.#round(follow)).catch((error: unknown) =>
      this.#note(failure(error)),
    );
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([this.#chore.stop(), this.#rounds.drained()]);
    this.#lock.close();
  }

  #alone<T>(task: () => Promise<T>): Promise<T> {
    return this.#rounds.run(() => this.#lock.hold(task));
  }

  async #round(follow?: Side): Promise<Outcome> {
    const [wiki, remote, { signal }] = [this.#wiki, this.#remote, this.#stopping];
    return this.#note(await syncOnce({ wiki, remote, signal, follow }).catch(failure));
  }

  #note(outcome: Outcome): Outcome {
    if (this.#stopping.signal.aborted) return outcome;
    const { state, sideBranch, message } = outcome;
    // A failure's words differ from one attempt to the next.
    if (state !== this.#last.state || (state !== 'failing' && message !== this.#last.message)) {
      const level = state === 'ok' ? 'info' : 'warn';
      this.#stateLog[level]({ sync: state, remote: this.address, sideBranch }, message);
    }
    if (state === 'ok') this.lastInStep = new Date();
    this.#last = outcome;
    this.through?.noted(outcome);
    return outcome;
  }
}
