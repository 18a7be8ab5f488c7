import { nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { CommentRecord } from '../../catalog/talk/Comments.js';
import { newId, type Quote } from '../../catalog/talk/events.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { anonymous, type Note } from '../edit/note.js';
import { notFound, resolveFile } from '../look-up.js';
import { existingProposal, namesIn } from '../proposals/proposal.js';
import { view } from '../read/view.js';
import type { Wiki } from '../Wiki.js';
import { quoteOf, textsOf } from './passages.js';

/** What is commented on: a page by its name, or a proposal by its id. */
export type Commented = { readonly name: string } | { readonly proposal: string };

/** A new comment. */
export interface NewComment extends Note {
  readonly text: string;
  /** A passage of the page, and a few words that stand before it. */
  readonly quote?: string | undefined;
  readonly lead?: string | undefined;
  /** Any comment in the thread that it joins. */
  readonly replyTo?: string | undefined;
}

/** Something that is done to a comment. */
export interface CommentChange extends Note {
  readonly id: string;
  readonly action: 'edit' | 'remove' | 'resolve' | 'reopen';
  readonly text?: string | undefined;
}

const longest = { text: 20_000, quote: 2000 };

/** Adds a comment, and gives its id. No page's file or history changes. */
export async function addComment(wiki: Wiki, on: Commented, comment: NewComment): Promise<string> {
  const { replyTo, author = anonymous } = comment;
  const text = checked(comment.text);
  const quote =
    'name' in on && replyTo === undefined ? await quoteIn(wiki, on.name, comment) : undefined;
  return wiki.write(async (write) => {
    const { tables } = write;
    const place =
      'name' in on
        ? { page: pageNamed(tables, on.name) }
        : { proposal: existingProposal(tables, on.proposal).id };
    demandVoice(wiki, tables, {
      pathNow: place.page?.path ?? null,
      proposal: place.proposal ?? null,
    });
    const parent = replyTo === undefined ? undefined : existingComment(tables, replyTo);
    if (parent && (parent.pathNow ?? parent.proposal) !== (place.page?.path ?? place.proposal)) {
      throw new Refusal('bad_request', `The comment ${parent.id} is on something else.`);
    }
    // A thread is seen, or hidden, as a whole.
    const page =
      parent?.path && parent.revision
        ? { path: parent.path, revision: parent.revision }
        : place.page;
    const id = newId();
    await write.record(
      id,
      { kind: 'comment', text, page, proposal: place.proposal, thread: parent?.thread, quote },
      author,
    );
    return id;
  });
}

/** Edits or removes a comment, or resolves or reopens its thread. Gives what it is on. */
export function changeComment(wiki: Wiki, change: CommentChange): Promise<Commented> {
  const { action, author = anonymous } = change;
  return wiki.write(async (write) => {
    const comment = existingComment(write.tables, change.id);
    demandVoice(wiki, write.tables, comment);
    if (action === 'resolve' || action === 'reopen') {
      await write.record(
        comment.thread,
        { kind: 'resolve', isResolved: action === 'resolve' },
        author,
      );
    } else {
      if (!wiki.rights.mayAmend(comment.user)) {
        throw new Refusal('forbidden', 'Only its author or an admin can change a comment.');
      }
      if (comment.text === null) throw new Refusal('conflict', 'That comment has been removed.');
      await write.record(
        comment.id,
        action === 'edit' ? { kind: action, text: checked(change.text ?? '') } : { kind: action },
        author,
      );
    }
    return comment.proposal === null
      ? { name: nameAt(comment.pathNow ?? '') }
      : { proposal: comment.proposal };
  });
}

/** The page that comments under a name are on. */
export function pageNamed(tables: Tables, name: string): { path: string; revision: Oid } {
  const file = resolveFile(tables, { kind: 'page', name });
  if (!file) throw notFound(tables, { kind: 'page', name });
  return { path: file.path, revision: file.revision };
}

function existingComment({ comments }: Tables, id: string): CommentRecord {
  const comment = comments.withId(id);
  if (!comment) throw new Refusal('not_found', `There is no comment ${id.slice(0, 40)}.`);
  return comment;
}

function demandVoice(
  { rights }: Wiki,
  tables: Tables,
  { pathNow, proposal }: Pick<CommentRecord, 'pathNow' | 'proposal'>,
): void {
  if (proposal === null) rights.demandVoice([nameAt(pathNow ?? '')]);
  else rights.demandVoice(namesIn(tables, { id: proposal }), { isOnProposal: true });
}

async function quoteIn(
  wiki: Wiki,
  name: string,
  { quote = '', lead }: NewComment,
): Promise<Quote | undefined> {
  if (quote.trim() === '') return undefined;
  if (quote.length > longest.quote) {
    throw new Refusal(
      'too_large',
      `A quoted passage can have ${longest.quote} characters. Choose a shorter one.`,
    );
  }
  await refuseFiltered(wiki, name);
  const page = await view(wiki, name);
  return quoteOf(page.kind === 'page' ? textsOf(page) : [], withLf(quote), lead);
}

/** A filter may be what keeps a page secret, and the talk branch passes none. */
async function refuseFiltered(wiki: Wiki, name: string): Promise<void> {
  const filter = await wiki.repository.contents.filterAt(pageNamed(await wiki.tables(), name).path);
  if (filter === undefined || filter === 'lfs') return;
  throw new Refusal(
    'filtered',
    `"${name}" has the attribute filter=${filter}, and a quoted passage would be committed unfiltered, as comments are. Comment without one.`,
  );
}

function checked(typed: string): string {
  const text = withLf(typed).trimEnd();
  if (text === '') throw new Refusal('bad_request', 'The comment is empty.');
  if (text.length <= longest.text) return text;
  throw new Refusal(
    'too_large',
    `A comment can have ${longest.text} characters, and this has ${text.length}.`,
  );
}
