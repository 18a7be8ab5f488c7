import { LRUCache } from 'lru-cache';
import { talkBranch } from '../../git/refs/TalkRefs.js';
import { noOid, type Oid } from '../../git/types.js';
import { coalesced } from '../../support/coalesced.js';
import { ifInTime } from '../../support/retry.js';
import type { Link, Outcome, Rounds } from '../sync/round.js';
import type { Looking } from '../sync/status.js';
import type { Courtesy } from './Courtesy.js';

/** In milliseconds: how long a reader waits for the remote's answer, and for its commits. */
const patience = { answer: 3000, commits: 15_000 };
/** The age of the last look at which another is begun in the background, and at which readers wait for one. */
const age = { refresh: 1000, stale: 2000 };
const markDigits = 16;

/** Knows how far this server has come, and looks whether the remote is further. */
export class Lookout implements Looking {
  mark = '';
  /** The tips of a push that is under way. Nobody has been told of it, so nobody can miss it. */
  pushing: readonly Oid[] = [];
  readonly #link: Link;
  readonly #rounds: Rounds;
  readonly #courtesy: Courtesy;
  /** The starts of the tips that this server has had. */
  readonly #tips = new LRUCache<string, true>({ max: 10_000 });
  readonly #look = coalesced(() => this.#lookNow());
  readonly #round = coalesced(async () => (await this.#rounds.run()).state === 'ok');
  #lookedAt = -Infinity;
  #isRefreshing = false;
  /** Whether the remote has kept a reader waiting in vain, and has not answered since. */
  #isSilent = false;

  constructor(link: Link, rounds: Rounds, courtesy: Courtesy) {
    this.#link = link;
    this.#rounds = rounds;
    this.#courtesy = courtesy;
  }

  /** Notes that both sides have these commits. */
  reached({ commit, talk }: Outcome): void {
    for (const tip of [commit, talk]) this.#tips.set(startOf(tip), true);
    this.mark = `${startOf(commit)}.${startOf(talk)}`;
  }

  hasReached(mark: string): boolean {
    return mark.split('.').every((tip) => this.#tips.has(tip));
  }

  get isRecent(): boolean {
    return performance.now() - this.#lookedAt < age.stale;
  }

  async catchUp(): Promise<boolean> {
    const start = performance.now();
    const isLevel = await this.#getLevel();
    this.#lookedAt = Math.max(this.#lookedAt, start);
    return isLevel;
  }

  refresh(): void {
    if (this.#isRefreshing || performance.now() - this.#lookedAt < age.refresh) return;
    this.#isRefreshing = true;
    void this.catchUp().finally(() => (this.#isRefreshing = false));
  }

  async #getLevel(): Promise<boolean> {
    const look = await ifInTime(this.#isSilent ? 0 : patience.answer, this.#look());
    if (look === undefined) this.#isSilent = true;
    if (look === undefined || look === 'level') return look === 'level';
    // After a failed look, the round brings the failure to the status.
    const round = this.#round();
    return look === 'behind' && (await ifInTime(patience.commits, round)) === true;
  }

  async #lookNow(): Promise<'level' | 'behind' | 'failed'> {
    const { remote, signal } = this.#link;
    const there = await remote.list(signal).catch(() => undefined);
    if (!there) return 'failed';
    this.#isSilent = false;
    const { state, branch = '' } = this.#rounds.last();
    const isLevel = [branch, talkBranch]
      .map((ref) => there.branches.get(ref) ?? noOid)
      .every((tip) => this.#tips.has(startOf(tip)) || this.pushing.includes(tip));
    this.#courtesy.notice(there, isLevel);
    return isLevel && state === 'ok' ? 'level' : 'behind';
  }
}

function startOf(tip = noOid): string {
  return tip.slice(0, markDigits);
}
