// Any action can be proposed. It runs as usual, against HEAD, and what it would commit goes into a proposal.

import { normalPath } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { newId, type Proposed, type ProposedFile } from '../../catalog/talk/events.js';
import type { Person, TreeEdit } from '../../git/types.js';
import { movedPath } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { checkChanges, editsFor, type PageChange } from '../edit/batch.js';
import { anonymous, oneLine, type Note } from '../edit/note.js';
import { checkFolders } from '../FolderSpellings.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { editsOf, fitAll } from './fit.js';
import { overlaid, type Opened } from './overlay.js';
import { demandSay, namesIn, openProposal } from './proposal.js';
import { checkLimits, publishProposal, type ProposalDraft } from './publish.js';

/** Which proposal a change is for. */
export interface ProposalWish {
  /** An open one to add to. Without it, a new one is made. */
  readonly id?: string | undefined;
  /** The change replaces these. */
  readonly opened?: readonly Opened[] | undefined;
  readonly title?: string | undefined;
  readonly description?: string | undefined;
}

/** What an action gave, and the proposal that it went into. That has no id if the action changed nothing. */
export interface Proposing<T> {
  readonly id: string | undefined;
  readonly result: T;
}

/** Runs an action as a proposal. */
export async function propose<T>(
  wiki: Wiki,
  wish: ProposalWish,
  action: (wiki: Wiki) => Promise<T>,
): Promise<Proposing<T>> {
  let id: string | undefined;
  const result = await action(
    wiki.proposing(async (write, edits, note, subject) => {
      const old = wish.id === undefined ? undefined : openProposal(write.tables, wish.id);
      if (old) demandSay(wiki.rights, write.tables, old);
      // A rename is two edits.
      checkLimits(wiki, write.tables, Math.ceil(edits.length / 2), !old);
      const moment = { tables: write.tables, commit: write.head.commit };
      const earlier = await fitAll(wiki, moment, old?.proposed.files ?? []);
      const files = await overlaid(
        wiki,
        write,
        earlier,
        await filesOf(wiki, write, edits, note),
        wish.opened ?? [],
      );
      if (edits.length === 0 && files.length === earlier.length) refuseEmpty();
      checkLimits(wiki, write.tables, files.length, false);
      checkFolders(editsOf(files.filter(({ from, before }) => from !== undefined || !before)));
      if (files.length === 0) {
        throw new Refusal('bad_request', 'That would leave nothing to propose.');
      }

      const by = note.author ?? anonymous;
      const draft = {
        ...described(old?.proposed, { by, subject, ...wish, title: wish.title ?? note.summary }),
        moved: note.moved ?? old?.proposed.moved,
        files,
      };
      const own = old?.id ?? newId(8);
      const head = await publishProposal(wiki, write, { id: own, by }, draft);
      id = own;
      return head;
    }),
  );
  return { id, result };
}

/** Proposes whole texts for pages, and gives the proposal's id. They replace what that has for them. */
export async function proposePages(
  wiki: Wiki,
  request: Omit<ProposalWish, 'opened'> & Note & { readonly changes: readonly PageChange[] },
): Promise<string> {
  const { changes, author } = request;
  const wish = { ...request, opened: changes.map(({ name }) => ({ name: name.normalize('NFC') })) };
  const { id } = await propose(wiki, wish, (proposing) => {
    checkChanges(proposing, changes);
    return proposing.write(async (write) => {
      const added = request.id === undefined ? [] : pagesAddedBy(write.tables, request.id);
      // A text that is the wiki's own takes the proposal's change back, and so does erasing a page that it adds.
      const toWiki = changes.filter(
        ({ name, erase }) => !erase || !added.includes(name.normalize('NFC')),
      );
      const { edits, action } = await editsFor(proposing, write, toWiki);
      return write.commit(edits, { author }, action);
    });
  });
  return id ?? refuseEmpty();
}

function pagesAddedBy(tables: Tables, id: string): string[] {
  return namesIn(tables, { id }).filter((name) => !tables.files.named('page', name));
}

/** Says that a proposal would change nothing. */
export function refuseEmpty(): never {
  throw new Refusal(
    'bad_request',
    'That is what the wiki holds already, so there is nothing to propose.',
  );
}

function described(
  old: Proposed | undefined,
  {
    by,
    subject,
    title,
    description,
  }: Pick<ProposalWish, 'title' | 'description'> & { by: Person; subject: string },
): Omit<ProposalDraft, 'files'> {
  const typed = oneLine(title ?? '');
  const { author = by, coAuthors = [], topic } = old ?? {};
  const isKnown = [author, ...coAuthors].some(({ email }) => email === by.email);
  return {
    ...(old?.isTitled
      ? { title: old.title, isTitled: true }
      : { title: typed || subject, isTitled: typed !== '' }),
    description: description ?? old?.description ?? '',
    ...{ author, topic, coAuthors: isKnown ? coAuthors : [...coAuthors, by] },
  };
}

/** Edits to HEAD as a proposal's files, with the two ends of a rename as one. */
async function filesOf(
  wiki: Wiki,
  { head }: Write,
  edits: readonly TreeEdit[],
  note: Note,
): Promise<ProposedFile[]> {
  const files = await inBatches(edits, async ({ path, entry }) => ({
    path,
    before:
      head.commit === undefined
        ? undefined
        : await wiki.repository.folder.entryAt(head.commit, path),
    after: entry,
  }));
  const arrivals = files.filter(({ before }) => !before);
  const renames = new Map<ProposedFile, ProposedFile>();
  for (const gone of files.filter(({ after }) => !after)) {
    const path = note.moved && movedPath(normalPath(gone.path), note.moved);
    const arrival =
      note.renamedFrom === undefined
        ? arrivals.find((each) => normalPath(each.path) === path)
        : arrivals[0];
    if (arrival) renames.set(arrival, gone);
  }
  const paired = new Set(renames.values());
  return files
    .filter((file) => !paired.has(file))
    .map((file) => ({
      ...file,
      from: renames.get(file)?.path,
      before: (renames.get(file) ?? file).before,
    }));
}
