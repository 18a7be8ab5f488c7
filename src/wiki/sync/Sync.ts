import { Remote } from '../../git/transport/Remote.js';
import { Chore } from '../../support/Chore.js';
import { messageOf } from '../../support/failures.js';
import type { Wiki } from '../Wiki.js';
import { syncOnce } from './sync-round.js';

/** How things stand between the wiki and its remote. */
export interface SyncStatus {
  readonly state: 'starting' | 'ok' | 'conflict' | 'failing';
  readonly message: string;
  /** In a conflict: the branch on the remote that holds this wiki's side. */
  readonly sideBranch?: string | undefined;
}

/** Long enough for a burst of saves to go out as one push. */
const afterChange = 500;

/** Keeps the wiki and its remote in step, in the background. Editing never waits for it. */
export class Sync {
  status: SyncStatus = { state: 'starting', message: 'The first sync is under way.' };
  /** When both sides were last known to be equal. */
  lastInStep: Date | undefined;
  readonly #wiki: Wiki;
  readonly #remote: Remote;
  readonly #chore = new Chore((signal) => this.#run(signal));

  constructor(wiki: Wiki, address: string) {
    this.#wiki = wiki;
    this.#remote = new Remote(wiki.repository.git, address);
    this.#chore.within(0);
  }

  /** The remote's address, without credentials. */
  get address(): string {
    return this.#remote.shownAddress;
  }

  /** Says that the wiki has changed. */
  nudge(): void {
    this.#chore.within(afterChange);
  }

  stop(): Promise<void> {
    return this.#chore.stop();
  }

  async #run(signal: AbortSignal): Promise<void> {
    const status = await syncOnce(this.#wiki, this.#remote, signal).catch(
      (error: unknown): SyncStatus => ({ state: 'failing', message: messageOf(error) }),
    );
    if (signal.aborted) return;
    const { state, sideBranch, message } = status;
    if (state !== this.status.state || sideBranch !== this.status.sideBranch) {
      const level = state === 'ok' ? 'info' : 'warn';
      this.#wiki.log[level]({ sync: state, remote: this.address, sideBranch }, message);
    }
    if (state === 'ok') this.lastInStep = new Date();
    this.status = status;
    this.#chore.within(this.#wiki.settings.remote.intervalSeconds * 1000);
  }
}
