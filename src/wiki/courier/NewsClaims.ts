import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { signalRefs, type Remote } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import { deliver, holds } from '../servers/deliver.js';
import { factsIn, signalCommit } from '../servers/signal-commit.js';
import { lookoutOf } from '../sync/control.js';
import type { Wiki } from '../Wiki.js';
import { cursorOf } from './gather.js';
import type { Cursor, Outbox, Span } from './Outbox.js';

const toldRef = `${signalRefs}/told`;

const cursor = z.object({ head: z.string(), talk: z.string() });
const spanSchema = z.object({ from: cursor, to: cursor });

/**
 * Among several servers, each span of news is told by one. A server claims it with a commit on a ref of
 * the remote, which names the span and follows the claim before it.
 */
export class NewsClaims {
  readonly #wiki: Wiki;
  readonly #outbox: Outbox;
  readonly #remote: Remote;

  constructor(wiki: Wiki, outbox: Outbox, remote: Remote) {
    this.#wiki = wiki;
    this.#outbox = outbox;
    this.#remote = remote;
  }

  /** The span that this server is to tell, which may be empty. Gives nothing if that cannot be settled now. */
  async claim(own: Cursor, signal: AbortSignal): Promise<Span | undefined> {
    const [wiki, outbox, remote] = [this.#wiki, this.#outbox, this.#remote];
    const link = { wiki, remote, signal };
    const told = (await remote.list(signal)).signals.get(toldRef);
    // A crash, or a lost answer, may have come between a claim and the telling.
    const { claim: earlier } = outbox;
    if (earlier !== undefined && (await holds(link, { ref: toldRef, to: earlier }, told))) {
      return this.#spanOf(earlier);
    }

    await remote.obtain(toldRef, told, signal);
    const from = told === undefined ? own : (await this.#spanOf(told)).to;
    if (!(await lookoutOf(wiki)?.catchUp())) return undefined;
    const to = await cursorOf(wiki);
    if (isDeepStrictEqual(from, to)) return { from, to };

    const claim = await signalCommit(wiki.repository, told === undefined ? [] : [told], {
      from,
      to,
    });
    outbox.noteClaim(claim);
    const { kind, reason = '' } = await deliver(link, [
      { ref: toldRef, from: told ?? noOid, to: claim },
    ]);
    if (kind === 'refused') throw new Error(`The remote refused a push to ${toldRef}: ${reason}.`);
    return kind === 'taken' ? { from, to } : undefined;
  }

  async #spanOf(claim: Oid): Promise<Span> {
    return spanSchema.parse(await factsIn(this.#wiki.repository, claim));
  }
}
