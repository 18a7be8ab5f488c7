// Requests that a form and the API spell alike.
import { z } from 'zod';
import {
  flag,
  format,
  id,
  markup,
  name,
  note,
  oneOf,
  optional,
  revision,
  text,
  wholeNumber,
} from './parameters.js';

/** Erase a page or upload. */
export const eraseRequest = z.object({ name, base: revision, ...note });

/** Restore one from the trash, or to a revision. */
export const restoreRequest = z.object({ name, rev: revision, ...note });

/** Compare two of its revisions. */
export const diffRequest = z.object({ name, from: revision, to: revision });

/** Rename or copy it. */
export const moveRequest = z.object({
  name,
  to: name,
  keepLinks: flag,
  withSubpages: flag,
  confirm: flag,
  ...note,
});

/** Move a folder. */
export const folderMoveRequest = z.object({ from: name, to: name, confirm: flag, ...note });

/** Add a few lines to a page. */
export const quickEditRequest = z.object({
  name,
  text,
  ...note,
  mode: optional(oneOf('append', 'prepend', 'insert')),
});

/** Tick a task, or take its tick away. */
export const tickRequest = z.object({
  name,
  task: wholeNumber(0, 1_000_000).pipe(z.number({ error: 'is missing' })),
  done: flag,
  base: revision,
  ...note,
});

/** Undo a commit. */
export const revertRequest = z.object({ hash: text, confirm: flag, ...note });

/** Put a page into the other markup. */
export const switchRequest = z.object({ name, to: markup, base: revision, ...note });

/** Make the reports in a page anew. */
export const refreshRequest = z.object({ name, ...note });

/** The page on which a link will stand. */
export const linkingPage = { page: name.default(''), format };

/** Anything that needs a name alone. */
export const nameRequest = z.object({ name });

/** What makes a change a proposal: a new one, or with `proposal` a part of that. */
export const proposing = { propose: flag, proposal: optional(id) };

/** Which proposals are wanted. */
export const proposalState = oneOf('open', 'accepted', 'declined');

/** A comment, on whatever the address names. */
export const commentFields = {
  text,
  quote: optional(text),
  lead: optional(text),
  replyTo: optional(id),
  author: note.author,
};

/** Change a comment. */
export const commentChangeRequest = z.object({
  id,
  action: oneOf('edit', 'remove', 'resolve', 'reopen'),
  text: text.optional(),
  author: note.author,
});

const pageChange = z.object(
  { name, text: text.optional(), erase: flag, base: revision, format },
  { error: 'must hold objects' },
);

/** Changes to several pages. */
export const pageChanges = z
  .array(pageChange, { error: 'must be a list' })
  .min(1, { error: 'is empty' })
  .max(1000, { error: 'has over 1000 entries' });
