import { isDeepStrictEqual } from 'node:util';
import { secretDigest } from '../../accounts/secrets.js';
import { deleteDatabase } from '../../catalog/schema.js';
import type { ProcessLock } from '../../git/ProcessLock.js';
import { Chore } from '../../support/Chore.js';
import { messageOf } from '../../support/failures.js';
import type { Wiki } from '../Wiki.js';
import { cursorOf, gather } from './gather.js';
import { Mailer, type PostOffice } from './Mailer.js';
import { NewsClaims } from './NewsClaims.js';
import { Outbox, type Parcel, type Span } from './Outbox.js';
import type { Attempted, Delivering } from './status.js';
import { announce, announcementsOf, type Announcement, type Webhook } from './webhooks.js';

/** A commit in the folder tells nobody, so the branches are also looked at this often. */
const lookEvery = 5000;
/** How long one receiver may keep a round from ending. */
const turnMilliseconds = 10_000;

/** Where news waits, to be gathered into one mail for each user. */
const newsTarget = 'news';
const mailTarget = 'mail ';

/** Sends webhooks and mail in the background. No write waits for it. */
export class Courier implements Delivering {
  readonly #wiki: Wiki;
  readonly #outbox: Outbox;
  readonly #mailer: Mailer;
  readonly #lock: ProcessLock;
  readonly #claims: NewsClaims | undefined;
  /** By their targets, which stay the same for as long as their addresses do. */
  readonly #hooks: ReadonlyMap<string, Webhook>;
  readonly #chore = new Chore((signal) => this.#round(signal));

  /** Starts one, if the settings give it anything to do. What happened before that is no news. */
  static async start(wiki: Wiki, office: PostOffice): Promise<Courier | undefined> {
    const { mail, webhooks } = wiki.settings;
    const { repository } = wiki;
    const { stateDir } = repository;
    if (mail.url === undefined && webhooks.length === 0) {
      await deleteDatabase(Outbox.fileIn(stateDir));
      return undefined;
    }
    const outbox = await Outbox.open(stateDir);
    // The catalog may have a long first reading ahead of it.
    const [{ commit = '' }, talk = ''] = [await repository.head(), await repository.talk.tip()];
    const awaitsPages =
      commit === '' && wiki.store.chores.sync && !wiki.store.chores.sync.lastInStep;
    if (!outbox.cursor && !awaitsPages) outbox.moveTo({ head: commit, talk });
    const courier = new Courier(wiki, outbox, office);
    courier.nudge();
    return courier;
  }

  private constructor(wiki: Wiki, outbox: Outbox, office: PostOffice) {
    this.#wiki = wiki;
    this.#outbox = outbox;
    this.#mailer = new Mailer(wiki, office);
    this.#lock = wiki.repository.lock('courier');
    const remote = wiki.store.chores.sync?.through?.remote;
    this.#claims = remote && new NewsClaims(wiki, outbox, remote);
    this.#hooks = new Map(
      wiki.settings.webhooks.map((hook) => [`hook ${secretDigest(hook.url)}`, hook]),
    );
  }

  nudge(): void {
    this.#chore.within(100);
  }

  report(): ReturnType<Delivering['report']> {
    return this.#outbox.report();
  }

  async stop(): Promise<void> {
    await this.#chore.stop();
    this.#outbox.close();
    this.#lock.close();
  }

  async #round(signal: AbortSignal): Promise<void> {
    let wait = lookEvery;
    try {
      await this.#lock.holdIfFree(async () => {
        const span = await this.#untold(signal);
        if (span) await this.#collect(span);
        const targets = this.#outbox.dueTargets();
        await Promise.all([
          ...targets
            .filter((target) => target.startsWith('hook '))
            .map((target) => this.#callHook(target, signal)),
          this.#sendMail(signal),
        ]);
        wait = Math.min(Math.max(this.#outbox.nextDue - Date.now(), 0), lookEvery);
      });
    } catch (err) {
      this.#wiki.log.error({ err }, 'Mail and webhooks are held up.');
    }
    this.#chore.within(wait);
  }

  async #untold(signal: AbortSignal): Promise<Span | undefined> {
    const [wiki, { cursor: from }] = [this.#wiki, this.#outbox];
    // The history that a new wiki gets from its remote is no news.
    if (!from && (await wiki.store.chores.sync?.run())?.state === 'failing') return undefined;
    const to = await cursorOf(wiki);
    if (!from) return { from: to, to };
    if (isDeepStrictEqual(from, to)) return undefined;
    if (!this.#claims) return { from, to };
    // What is in the outbox is sent even while the remote is away.
    return this.#claims.claim(from, signal).catch((err: unknown) => {
      if (!signal.aborted) {
        wiki.log.warn({ err }, 'Cannot agree with the other servers on who sends news.');
      }
      return undefined;
    });
  }

  async #collect({ from, to }: Span): Promise<void> {
    const [wiki, outbox] = [this.#wiki, this.#outbox];
    const news = await gather(wiki, from, to);
    const announcements = this.#hooks.size > 0 ? await announcementsOf(wiki, news) : [];
    const subjects = news.events.filter(({ kind }) =>
      ['comment', 'propose', 'close'].includes(kind),
    );
    const ids = [...news.commits, ...subjects.map(({ subject }) => subject)];
    const { url, gatherSeconds } = wiki.settings.mail;
    await outbox.together(() => {
      for (const target of this.#hooks.keys()) {
        for (const each of announcements) outbox.add(target, each);
      }
      if (url !== undefined && ids.length > 0) outbox.add(newsTarget, ids, gatherSeconds * 1000);
      outbox.moveTo(to);
    });
  }

  async #callHook(target: string, signal: AbortSignal): Promise<void> {
    const [hook, parcels] = [this.#hooks.get(target), this.#outbox.parcelsFor(target, 'due')];
    if (!hook) {
      this.#outbox.remove(parcels);
      return;
    }
    const end = Date.now() + turnMilliseconds;
    // A chat's hook has its secret in the path.
    const receiver = `${new URL(hook.url).origin} (webhook ${[...this.#hooks.keys()].indexOf(target) + 1})`;
    for (const parcel of parcels) {
      if (signal.aborted || Date.now() > end) return;
      const { event, revision } = JSON.parse(parcel.payload) as Announcement;
      const what = `${event} ${revision.slice(0, 7)}`;
      await this.#attempt([parcel], { receiver, what, signal }, () =>
        announce(hook, parcel.payload, signal),
      );
    }
  }

  async #sendMail(signal: AbortSignal): Promise<void> {
    const outbox = this.#outbox;
    if (outbox.dueTargets().includes(newsTarget)) {
      const news = outbox.parcelsFor(newsTarget, 'all');
      const names = await this.#mailer.addressees(idsIn(news));
      await outbox.together(() => {
        for (const name of names) outbox.add(mailTarget + name, idsIn(news));
        outbox.remove(news);
      });
    }
    const end = Date.now() + turnMilliseconds;
    for (const target of outbox.dueTargets().filter((each) => each.startsWith(mailTarget))) {
      if (signal.aborted || Date.now() > end) return;
      const [name, parcels] = [target.slice(mailTarget.length), outbox.parcelsFor(target, 'all')];
      const label = { receiver: `Mail to ${name}`, what: 'notices', signal };
      await this.#attempt(parcels, label, () => this.#mailer.send(name, idsIn(parcels)));
    }
  }

  async #attempt(
    parcels: readonly Parcel[],
    { signal, ...label }: Pick<Attempted, 'receiver' | 'what'> & { signal: AbortSignal },
    send: () => Promise<string | undefined>,
  ): Promise<void> {
    const outbox = this.#outbox;
    try {
      const result = await send();
      outbox.remove(parcels);
      if (result !== undefined) outbox.note({ ...label, isDelivered: true, result });
    } catch (error) {
      if (signal.aborted) return;
      const { cause = error } = Object(error) as Error;
      const outlook = outbox.postpone(parcels)
        ? 'It will be tried again.'
        : 'It has been given up.';
      const result = `${messageOf(cause).slice(0, 300) || messageOf(error)}. ${outlook}`;
      outbox.note({ ...label, isDelivered: false, result });
      this.#wiki.log.warn(label, result);
    }
  }
}

function idsIn(parcels: readonly Parcel[]): string[] {
  return [...new Set(parcels.flatMap(({ payload }) => JSON.parse(payload) as string[]))];
}
