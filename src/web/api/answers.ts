// The shapes that several calls answer with.

import { z } from 'zod';

/** A commit's hash. */
export const commitHash = z.string().regex(/^[\da-f]{40}$/);

/** The address of a list's next stretch. */
export const next = z.string().nullable();

/** The commit that a change made. */
export const committed = z.object({ revision: commitHash });

/** A page, with its title if it has one. */
export const titled = z.object({ name: z.string(), title: z.string().optional() });

/** A commit. */
export const commit = committed.extend({
  author: z.string(),
  date: z.date(),
  summary: z.string(),
  minor: z.boolean(),
});

/** What a commit did to a file. */
export const action = z.enum(['create', 'edit', 'rename', 'move', 'erase']);

/** A refusal. A save that meets a conflict also has the rest. */
export const refused = z.object({
  error: z.object({ code: z.string(), message: z.string() }),
  name: z.string().optional(),
  text: z.string().optional(),
  revision: commitHash.nullable().optional(),
});

/** A new comment or proposal. */
export const created = z.object({ id: z.string() });
