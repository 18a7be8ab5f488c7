import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { signalRefs, type Advertisement } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import { ifInTime, retryFor } from '../../support/retry.js';
import type { Link } from '../sync/round.js';
import { signalCommit } from './signal-commit.js';

const waitingRef = `${signalRefs}/waiting`;
const longestPause = 2000;

/**
 * The server that has just pushed is the first to be ready for the next push, so a busy one would win
 * every race. One that keeps losing says so in a ref, and the winner then lets it through.
 */
export class Courtesy {
  readonly #link: Link;
  /** What that ref held when last seen. Unset before the first look. */
  #lastCall: Oid | undefined;
  #hasWon = false;
  #isOwed = false;

  constructor(link: Link) {
    this.#link = link;
  }

  won(): void {
    this.#hasWon = true;
  }

  /** At every second loss in a row, tells the others that this server is waiting. */
  async lost(losses: number): Promise<void> {
    this.#hasWon = this.#isOwed = false;
    if (losses % 2 === 1) return;
    const { wiki, remote, signal } = this.#link;
    const to = await signalCommit(wiki.repository, [], {});
    this.#lastCall = to;
    await ifInTime(
      longestPause,
      remote.offer([{ ref: waitingRef, to }], signal).catch(() => undefined),
    );
  }

  /** Looks for a new call in a listing. Only the server that has pushed last owes an answer. */
  notice({ signals }: Advertisement, isLevel: boolean): void {
    const call = signals.get(waitingRef) ?? noOid;
    this.#isOwed = this.#hasWon && isLevel && (this.#isOwed || call !== (this.#lastCall ?? call));
    this.#lastCall = call;
  }

  /** If another server is waiting, waits for its push, and tells whether it did. */
  async giveWay(): Promise<boolean> {
    if (!this.#isOwed) return false;
    this.#isOwed = false;
    const { remote, signal } = this.#link;
    const branches = (): Promise<unknown> =>
      remote.list(signal).then(
        (there) => there.branches,
        () => undefined,
      );
    const before = await branches();
    await retryFor(before ? longestPause : 0, () =>
      sleep(50).then(async () => !isDeepStrictEqual(await branches(), before)),
    );
    return true;
  }
}
