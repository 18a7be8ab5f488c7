import { nameAt } from '../../catalog/identity.js';
import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { CommentRecord, Topic } from '../../catalog/talk/Comments.js';
import { mention, type Quote } from '../../catalog/talk/events.js';
import { ifUnreadable } from '../page-bytes.js';
import { existingProposal, namesIn } from '../proposals/proposal.js';
import { LiveSite } from '../read/LiveSite.js';
import { view } from '../read/view.js';
import type { Wiki } from '../Wiki.js';
import { pageNamed, type Commented } from './comment.js';
import { isOutdated, textsOf } from './passages.js';

/** A comment, as users see it. */
export interface Comment {
  readonly id: string;
  readonly author: string;
  readonly date: Date;
  /** Markdown. It is empty for a removed comment that still heads a thread. */
  readonly text: string;
  readonly quote: string | null;
  /** A little of what stood before the quote, without its spaces. */
  readonly lead: string | null;
  /** Whether the quote is no longer in the page. */
  readonly outdated: boolean;
  /** The first comment of its thread, unless it is that. Only that one is ever `resolved`. */
  readonly replyTo: string | null;
  readonly resolved: boolean;
  readonly edited: boolean;
}

/** One on a screen. */
export interface ShownComment extends Comment {
  readonly html: string;
  readonly mayAmend: boolean;
}

/** A stretch of the threads on a page or proposal. */
export interface Discussion extends Paged<readonly ShownComment[]> {
  readonly mayComment: boolean;
}

interface Subject {
  readonly topic: Topic;
  /** The page from which links start. */
  readonly name: string;
  readonly texts: readonly string[];
}

/** The comments on a page or proposal, oldest first. */
export async function listComments(
  wiki: Wiki,
  on: Commented,
  window: Window,
): Promise<Paged<Comment>> {
  const { topic, texts } = await subjectOf(wiki, on);
  return mapPaged((await wiki.tables()).comments.on(topic, window), (record) =>
    commentOf(record, texts),
  );
}

/** The same in threads, rendered. */
export async function discussionOf(
  wiki: Wiki,
  on: Commented,
  window: Window,
): Promise<Discussion & { name: string }> {
  const { topic, name, texts } = await subjectOf(wiki, on);
  const [tables, { rights }] = [await wiki.tables(), wiki];
  const mayComment =
    'proposal' in on
      ? rights.hasVoice(namesIn(tables, { id: on.proposal }), { isOnProposal: true })
      : rights.hasVoice([name]);
  const { items, next } = tables.comments.threadsOn(topic, window);
  const threads = new Map<string, ShownComment[]>();
  for (const record of items) {
    const html = await renderRemark(wiki, record.text ?? '', name);
    const shown = {
      ...commentOf(record, texts),
      html,
      mayAmend: mayComment && rights.mayAmend(record.user),
    };
    threads.set(record.thread, [...(threads.get(record.thread) ?? []), shown]);
  }
  return { items: [...threads.values()], next, mayComment, name };
}

/** The HTML of a comment or a description: Markdown, as safe as a page's, with its mentions marked. */
export async function renderRemark(wiki: Wiki, text: string, page = ''): Promise<string> {
  const site = new LiveSite(wiki.addresses, { wiki, tables: await wiki.tables() });
  const html = await site.inset({ name: page, format: 'md', text }, wiki.settings);
  return html
    .split(/(<(?:code|math|a)\b[^]*?<\/(?:code|math|a)>|<[^>]*>)/)
    .map((part, at) => (at % 2 === 0 ? part.replace(mention, '<b class="mention">$&</b>') : part))
    .join('');
}

async function subjectOf(wiki: Wiki, on: Commented): Promise<Subject> {
  const tables = await wiki.tables();
  if ('proposal' in on) {
    return { topic: { proposal: existingProposal(tables, on.proposal).id }, name: '', texts: [] };
  }
  const { path } = pageNamed(tables, on.name);
  const page = await view(wiki, on.name).catch(ifUnreadable);
  return { topic: { path }, name: nameAt(path), texts: page?.kind === 'page' ? textsOf(page) : [] };
}

function commentOf(record: CommentRecord, texts: readonly string[]): Comment {
  const { id, author, at, text, thread } = record;
  const quote = record.quote === null ? undefined : (JSON.parse(record.quote) as Quote);
  return {
    ...{ id, author, date: new Date(at), text: text ?? '' },
    quote: quote?.text ?? null,
    lead: quote?.before ?? null,
    outdated: quote !== undefined && isOutdated(texts, quote),
    replyTo: thread === id ? null : thread,
    resolved: record.isResolved === 1,
    edited: record.isEdited === 1,
  };
}
