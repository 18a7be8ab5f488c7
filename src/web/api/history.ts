import { z } from 'zod';
import { restore } from '../../wiki/edit/restore.js';
import { revert } from '../../wiki/edit/revert.js';
import { recentChanges } from '../../wiki/find/recent.js';
import { compare } from '../../wiki/history/compare.js';
import { historyOf } from '../../wiki/history/history.js';
import { listTrash } from '../../wiki/history/trash.js';
import { signed } from '../access/author.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { name, span, window } from '../request/parameters.js';
import { diffRequest, restoreRequest, revertRequest } from '../request/shared.js';
import { action, commit, commitHash, committed, next, titled } from './answers.js';
import { call } from './call.js';

const historyRequest = z.object({ name, ...window(500) });
const trashRequest = z.object(window(500));
const recentRequest = z.object({ ...span, ...window(100) });

const history = z.object({ revisions: z.array(commit.extend({ action, name: z.string() })), next });
const recent = z.object({
  changes: z.array(commit.extend({ files: z.array(titled.extend({ action })), others: z.int() })),
  next,
});
const diffLine = z.object({
  kind: z.enum(['same', 'removed', 'added']),
  before: z.int().optional(),
  after: z.int().optional(),
  text: z.string(),
});
const difference = z.object({
  name: z.string(),
  from: commitHash.nullable(),
  to: commitHash,
  hunks: z.array(z.array(diffLine)).nullable(),
  cut: z.boolean(),
});
const trash = z.object({
  entries: z.array(commit.omit({ minor: true }).extend({ name: z.string() })),
  next,
});

/** History, differences, the trash, restoring and reverting. */
export function historyApi(router: Routes): void {
  call(
    router,
    'GET /api/history/*name',
    {
      summary: 'List the revisions of a page or upload',
      needs: 'read',
      takes: historyRequest,
      gives: history,
    },
    async (ctx, request) => {
      const { items, next } = await historyOf(ctx.wiki, request.name, request);
      return { revisions: items, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/recent',
    { summary: 'List the recent changes', needs: 'read', takes: recentRequest, gives: recent },
    async (ctx, request) => {
      const { items, next } = await recentChanges(ctx.wiki, request);
      return { changes: items, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'GET /api/diff/*name',
    { summary: 'Compare two revisions', needs: 'read', takes: diffRequest, gives: difference },
    async (ctx, request) => {
      const { name, from, to, diff } = await compare(ctx.wiki, request);
      const hunks = diff?.hunks.map((lines) =>
        lines.map(({ pieces, ...line }) => ({
          ...line,
          text: pieces.map(({ text }) => text).join(''),
        })),
      );
      return {
        name,
        from: from?.revision ?? null,
        to: to.revision,
        hunks: hunks ?? null,
        cut: diff?.cut ?? false,
      };
    },
  );

  call(
    router,
    'GET /api/trash',
    { summary: 'List the trash', needs: 'read', takes: trashRequest, gives: trash },
    async (ctx, request) => {
      const { items, next } = await listTrash(ctx.wiki, request);
      return { entries: items, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'POST /api/revert/:hash',
    {
      summary: 'Undo a commit',
      needs: 'write',
      takes: revertRequest,
      gives: committed.extend({ changed: z.boolean() }),
    },
    async (ctx, request) => {
      const { revision, changed } = await revert(ctx.wiki, signed(ctx, request));
      return { revision, changed };
    },
  );

  call(
    router,
    'POST /api/restore/*name',
    {
      summary: 'Restore from the trash, or to a revision',
      needs: 'write',
      takes: restoreRequest,
      gives: committed,
    },
    async (ctx, request) => ({ revision: await restore(ctx.wiki, signed(ctx, request)) }),
  );
}
