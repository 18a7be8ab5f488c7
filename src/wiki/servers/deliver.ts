// A push whose answer is lost may or may not have been taken. The remote's refs tell which.

import { setTimeout as sleep } from 'node:timers/promises';
import { contains } from '../../git/history/ancestry.js';
import type { RefMove } from '../../git/refs/TalkRefs.js';
import type { PushVerdict } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import { messageOf } from '../../support/failures.js';
import type { Link } from '../sync/round.js';

/** A push's moves. By the first, which only ever moves forward, it can be recognised later. */
export type Consignment = readonly [RefMove, ...RefMove[]];

interface Unanswered {
  readonly kind: 'unanswered';
  readonly reason: string;
}

/** A large push may take long, so a slow one is not given up. The remote is asked this often whether it is alive. */
const askEvery = 3000;
const mostPushes = 3;

const taken: PushVerdict = { kind: 'taken' };
const overtaken: PushVerdict = { kind: 'stale', reason: 'another push was quicker' };

/** Has the remote take some moves exactly once. If that fails, it may still have them. */
export async function deliver(link: Link, moves: Consignment): Promise<PushVerdict> {
  for (let pushes = 1; ; pushes++) {
    const verdict = await watchedOffer(link, moves);
    if (verdict.kind === 'taken' || (verdict.kind === 'stale' && pushes === 1)) return verdict;
    // Even a refusal may be that of a repeat, since curl and proxies send a request again by themselves.
    const outcome = (await fateOf(link, moves)) ?? verdict;
    if (outcome.kind !== 'unanswered') return outcome;
    // The first push may still be under way there. The next is the same, so only one can land.
    if (pushes === mostPushes) {
      throw new Error(`The remote answers, but takes no push: ${outcome.reason}`);
    }
  }
}

/** Whether the remote has a commit under a ref that only moves forward. */
export async function holds(
  { wiki, remote, signal }: Link,
  { ref, to }: RefMove,
  tip: Oid | undefined,
): Promise<boolean> {
  const { git, reader } = wiki.repository;
  if (tip === undefined || !(await reader.isCommit(to))) return false;
  await remote.obtain(ref, tip, signal);
  return contains(git, tip, to);
}

/** The remote's answer, if one comes. */
async function watchedOffer(link: Link, moves: Consignment): Promise<PushVerdict | Unanswered> {
  const ended = new AbortController();
  const end = (): void => ended.abort();
  const { signal } = ended;
  link.signal.addEventListener('abort', end);
  const answer = link.remote.offer(moves, signal).catch((err: unknown): Unanswered => {
    if (!signal.aborted) link.wiki.log.warn({ err }, 'A push got no answer.');
    return { kind: 'unanswered', reason: messageOf(err) };
  });
  const watch = async (): Promise<Unanswered> => {
    do await sleep(askEvery, undefined, { signal });
    while (!(await fateOf({ ...link, signal }, moves)));
    return { kind: 'unanswered', reason: 'its answer is late.' };
  };
  try {
    return await Promise.race([answer, watch()]);
  } finally {
    link.signal.removeEventListener('abort', end);
    end();
  }
}

/** What has become of a push. While its first ref stands where it stood, that is open. */
async function fateOf(link: Link, [first]: Consignment): Promise<PushVerdict | undefined> {
  const { branches, signals } = await link.remote.list(link.signal);
  const tip = branches.get(first.ref) ?? signals.get(first.ref);
  if ((tip ?? noOid) === first.from) return undefined;
  return (await holds(link, first, tip)) ? taken : overtaken;
}
