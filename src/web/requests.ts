// Requests that a form and the API spell alike.
import { z } from 'zod';
import { name, note, revision } from './parameters.js';

/** Erase a page or upload. */
export const eraseRequest = z.object({ name, base: revision, ...note });

/** Restore one from the trash, or to a revision. */
export const restoreRequest = z.object({ name, rev: revision, ...note });

/** Compare two of its revisions. */
export const diffRequest = z.object({ name, from: revision, to: revision });

/** Anything that needs a name alone. */
export const nameRequest = z.object({ name });
