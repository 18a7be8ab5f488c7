import { newId } from '../../catalog/talk/events.js';
import type { Pointer } from '../../git/lfs/pointer.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import type { Head } from '../../git/refs/HeadReader.js';
import { talkBranch } from '../../git/refs/TalkRefs.js';
import type { PushVerdict, Remote } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { asRefusal, hasCode } from '../../support/failures.js';
import { Declined } from '../queue/Declined.js';
import type { Moves, Publish } from '../queue/turn.js';
import { pushLargeFiles } from '../sync/large-files.js';
import { failure, type Link, type Outcome, type Rounds } from '../sync/round.js';
import type { WritingThrough } from '../sync/status.js';
import { SyncMemory } from '../sync/SyncMemory.js';
import { Courtesy } from './Courtesy.js';
import { deliver, type Consignment } from './deliver.js';
import { Lookout } from './Lookout.js';

/** The remote has not taken a write. The message is its reason. */
class Overtaken extends Error {
  readonly remarks: string;

  constructor({ reason, remarks = '' }: Omit<PushVerdict, 'kind'>) {
    super(reason);
    this.remarks = remarks;
  }
}

/** How long a write keeps trying, in milliseconds. Proxies give up on an answer after a minute. */
const patience = 45_000;
/** A remote that refuses this often without having moved means it. */
const mostRefusals = 4;

/** Makes the remote the store: a write counts once the remote's compare-and-swap has taken it. */
export class WriteThrough implements WritingThrough {
  readonly lookout: Lookout;
  readonly #link: Link;
  readonly #rounds: Rounds;
  readonly #courtesy: Courtesy;
  #confirmedAt = -Infinity;
  #failedAt = -Infinity;

  constructor(link: Link, rounds: Rounds) {
    this.#link = link;
    this.#rounds = rounds;
    this.#courtesy = new Courtesy(link);
    // Two servers could otherwise make the very same commit, and each take the other's push for its own.
    const email = theWiki.email.replace('@', `+${newId(6)}@`);
    link.wiki.repository.writer.committer = { ...theWiki, email };
    this.lookout = new Lookout(link, rounds, this.#courtesy);
  }

  /** Is told how each round and push has ended. */
  noted(outcome: Outcome): void {
    if (outcome.state !== 'ok') {
      this.#failedAt = performance.now();
      return;
    }
    this.#confirmedAt = performance.now();
    this.lookout.reached(outcome);
  }

  get remote(): Remote {
    return this.#link.remote;
  }

  async send(pointer: Pointer): Promise<void> {
    const { remote, signal } = this.#link;
    await remote.pushContent([pointer], signal).catch((error: unknown) => this.#fail(error));
  }

  pass<T>(attempt: (publish: Publish) => Promise<T>): Promise<T> {
    const arrival = performance.now();
    this.lookout.refresh();
    return this.#rounds.alone(async (round) => {
      const start = performance.now();
      // Those who have waited behind a failure share it, and do not each wait for their own.
      const hasFailed = this.#failedAt > arrival && this.#rounds.last().state !== 'ok';
      if (!hasFailed && ((await this.#courtesy.giveWay()) || !(await this.#isInStep()))) {
        await round();
      }
      const deadline = arrival + patience;
      return this.#race(() => attempt((from, moves) => this.#publish(from, moves)), round, {
        start,
        deadline,
      });
    });
  }

  /** Runs an attempt again and again, until one has seen the remote's newest commit. */
  async #race<T>(
    attempt: () => Promise<T>,
    round: () => Promise<Outcome>,
    { start, deadline }: { start: number; deadline: number },
  ): Promise<T> {
    const findsNothingNew = async (): Promise<boolean> => {
      const { mark } = this.lookout;
      return (await round()).state === 'ok' && this.lookout.mark === mark;
    };
    let refusals = 0;
    for (let tries = 1; ; tries++) {
      const last = this.#rounds.last();
      if (last.state !== 'ok') throw refusalFor(last);
      const result = attempt();
      const error = await result.then(
        () => undefined,
        (thrown: unknown) => thrown,
      );
      if (error instanceof Overtaken) {
        await this.#courtesy.lost(tries);
        refusals = (await findsNothingNew()) ? refusals + 1 : 0;
        if (refusals < mostRefusals && performance.now() < deadline) continue;
        const message = `The wiki's remote did not take the change: ${error.message}.`;
        if (refusals === mostRefusals) throw new Declined(message, error.remarks);
        throw new Refusal('busy', `${message} Try again shortly.`);
      }
      // A push or a round shows that the turn saw the newest commit. Without one, that must be asked.
      const isSettled = this.#confirmedAt > start || hasCode(error, 'unreachable');
      if (isSettled || (await findsNothingNew())) return result;
    }
  }

  async #isInStep(): Promise<boolean> {
    const { repository } = this.#link.wiki;
    const { state, commit, talk } = this.#rounds.last();
    return (
      state === 'ok' &&
      commit === (await repository.head()).commit &&
      talk === (await repository.talk.tip())
    );
  }

  async #publish(head: Head, { commit = head.commit, refs = [] }: Moves): Promise<void> {
    const last = this.#rounds.last();
    // A lease lets a push drop commits, so it must start from just what the remote had.
    if (!(await this.#isInStep())) {
      throw new Overtaken({ reason: "commits keep arriving in the wiki's folder" });
    }
    const { branch = '' } = last;
    const isOnBranch = commit !== undefined && commit !== head.commit;
    const talk = refs.find(({ ref }) => ref === talkBranch);
    const [first, ...others] = [
      ...(isOnBranch ? [{ ref: branch, from: head.commit ?? noOid, to: commit }] : []),
      ...(talk ? [talk] : []),
      ...refs.filter((move) => move !== talk),
    ];
    if (!first) return;

    this.lookout.pushing = [first, ...others].map(({ to }) => to);
    const verdict = await this.#push(head, [first, ...others]).finally(
      () => (this.lookout.pushing = []),
    );
    if (verdict.kind !== 'taken') throw new Overtaken(verdict);
    this.#courtesy.won();
    this.#rounds.note({ ...last, commit, talk: talk?.to ?? last.talk });
    if (isOnBranch) await this.#remember(head, branch, commit);
  }

  /** So that a forced push which drops the commit is noticed. Should this fail, the next round makes up for it. */
  async #remember({ branch: own = '' }: Head, branch: string, seen: Oid): Promise<void> {
    const { wiki, remote } = this.#link;
    await SyncMemory.recall(wiki.repository, remote, own)
      .then((memory) => memory.note({ branch, seen }))
      .catch((err: unknown) => wiki.log.warn({ err }, "Cannot note the remote's last commit."));
  }

  async #push(head: Head, moves: Consignment): Promise<PushVerdict> {
    try {
      for (const { ref, to } of moves) {
        if (ref !== talkBranch) await pushLargeFiles(this.#link, head.commit, to);
      }
      return await deliver(this.#link, moves);
    } catch (error) {
      return this.#fail(error);
    }
  }

  #fail(error: unknown): never {
    throw asRefusal(error) ?? refusalFor(this.#rounds.note(failure(error)));
  }
}

/** A failure's words may name the server's own files, and a conflict's may name pages. The status has them. */
function refusalFor({ state, isOwnFault }: Outcome): Refusal {
  let cause = "The wiki's remote cannot be reached or refuses";
  if (isOwnFault) cause = "This server cannot take in the remote's commits";
  if (state === 'conflict') cause = 'Sync with the remote has stopped, and needs an admin';
  return new Refusal(
    'unreachable',
    `${cause}, so the change is not confirmed. Try again later; the status page says more.`,
  );
}
