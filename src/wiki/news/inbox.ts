import { LRUCache } from 'lru-cache';
import type { User } from '../../accounts/account.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Happening } from '../../catalog/talk/events.js';
import { Refusal } from '../../Refusal.js';
import { barePath, ruleKey } from '../../rights/keys.js';
import type { Wiki } from '../Wiki.js';
import { noticesFor, type Notice } from './notices.js';
import { Watches } from './Watches.js';

/** A user's news, and their choices. */
export interface Inbox {
  readonly notices: readonly Notice[];
  readonly watches: readonly { readonly name: string; readonly isOn: boolean }[];
  readonly wantsMail: boolean;
}

/** How a user stands to a page or folder. */
export interface Watching {
  readonly isOn: boolean;
  /** The name on which they chose that, if they did. Otherwise it says whether they wrote in the page. */
  readonly chosenAt: string | undefined;
}

const mostShown = 100;
const mostWatches = 500;

/** Every screen shows the count, so it may be a few seconds old. */
const unreadCounts = (): LRUCache<string, number> => new LRUCache({ max: 5000, ttl: 10_000 });

/** The inbox of the wiki's user. */
export async function inboxOf(wiki: Wiki): Promise<Inbox> {
  const { name } = loggedIn(wiki);
  const [notices, tables] = [await latestNotices(wiki), await wiki.tables()];
  return {
    notices,
    watches: new Watches(tables, name).all.map((watch) => ({
      name: watch.name,
      isOn: watch.isOn === 1,
    })),
    wantsMail: tables.news.readerOf(name).wantsMail === 1,
  };
}

/** How many of its notices are new. */
export function unreadCountOf(wiki: Wiki): number | Promise<number> {
  const known = wiki.store.kept(unreadCounts).get(loggedIn(wiki).name);
  return known ?? latestNotices(wiki).then(countUnread);
}

/** Whether the user hears of changes to a page or folder. */
export async function watchingOf(wiki: Wiki, name: string): Promise<Watching> {
  const [user, tables] = [loggedIn(wiki), await wiki.tables()];
  const watch = new Watches(tables, user.name).over(name);
  const page = tables.files.named('page', name);
  const isOn = watch
    ? watch.isOn === 1
    : page !== undefined && tables.news.hasWritten(user.email, page.path);
  return { isOn, chosenAt: watch?.name };
}

/** Watches a page with all beneath it, or a folder; or stops that. `''` is the whole wiki. */
export function setWatch(wiki: Wiki, typed: string, isOn: boolean): Promise<void> {
  const name = barePath(typed).normalize('NFC');
  return choose(wiki, ({ news }) => {
    const others = news
      .watchesOf(loggedIn(wiki).name)
      .filter((watch) => ruleKey(watch.name) !== ruleKey(name));
    if (others.length >= mostWatches) {
      throw new Refusal(
        'too_large',
        `You can choose for ${mostWatches} pages and folders. Watch a folder above them instead.`,
      );
    }
    return { kind: 'watch', name, isOn, position: news.lastPosition() };
  });
}

/** Marks all in the inbox as read. */
export function markRead(wiki: Wiki): Promise<void> {
  return choose(wiki, ({ news }) => ({ kind: 'read', position: news.lastPosition() }));
}

/** Says whether the user wants their notices by mail too. */
export function setMail(wiki: Wiki, isOn: boolean): Promise<void> {
  return choose(wiki, () => ({ kind: 'mail', isOn }));
}

/** The same for whoever has followed the link in a mail. */
export function stopMailTo(wiki: Wiki, user: User): Promise<void> {
  return setMail(wiki.as(user), false);
}

async function choose(wiki: Wiki, choice: (tables: Tables) => Happening): Promise<void> {
  const user = loggedIn(wiki);
  wiki.rights.demandVoice([]);
  await wiki.write((write) => write.record('', choice(write.tables), user));
  wiki.store.kept(unreadCounts).delete(user.name);
}

async function latestNotices(wiki: Wiki): Promise<Notice[]> {
  const notices = (await noticesFor(wiki)).slice(0, mostShown);
  wiki.store.kept(unreadCounts).set(loggedIn(wiki).name, countUnread(notices));
  return notices;
}

function countUnread(notices: readonly Notice[]): number {
  return notices.filter(({ isUnread }) => isUnread).length;
}

function loggedIn({ rights: { user } }: Wiki): User {
  if (!user) throw new Refusal('unauthorized', 'Log in to have an inbox.');
  return user;
}
