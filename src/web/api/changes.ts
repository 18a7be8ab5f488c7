import { z } from 'zod';
import { moveFolder } from '../../wiki/edit/move.js';
import { quickEdit } from '../../wiki/edit/quick-edit.js';
import { copy, rename } from '../../wiki/edit/rename.js';
import { switchMarkup } from '../../wiki/edit/switch-markup.js';
import { tick } from '../../wiki/edit/tick.js';
import { refreshReports } from '../../wiki/reports/report.js';
import { signed } from '../access/author.js';
import { anywhere } from '../access/guards.js';
import type { Routes } from '../context.js';
import {
  folderMoveRequest,
  moveRequest,
  quickEditRequest,
  refreshRequest,
  switchRequest,
  tickRequest,
} from '../request/shared.js';
import { committed } from './answers.js';
import { call } from './call.js';

const named = committed.extend({ name: z.string() });

/** The changes that take no whole text. */
export function changesApi(router: Routes): void {
  call(
    router,
    'POST /api/quickedit/*name',
    {
      summary: 'Add a few lines to a page',
      needs: 'write',
      takes: quickEditRequest,
      gives: committed,
    },
    async (ctx, request) => ({ revision: await quickEdit(ctx.wiki, signed(ctx, request)) }),
  );

  call(
    router,
    'POST /api/task/*name',
    {
      summary: 'Tick a task, or take its tick away',
      needs: 'write',
      takes: tickRequest,
      gives: named,
    },
    (ctx, request) => tick(ctx.wiki, signed(ctx, request)),
  );

  call(
    router,
    'POST /api/refresh/*name',
    {
      summary: 'Make the reports in a page anew',
      needs: 'write',
      takes: refreshRequest,
      gives: committed.extend({ changed: z.boolean() }),
    },
    (ctx, request) => refreshReports(ctx.wiki, signed(ctx, request)),
  );

  call(
    router,
    'POST /api/rename/*name',
    {
      summary: 'Rename a page or upload, and mend the links to it',
      needs: 'write',
      takes: moveRequest,
      gives: named,
    },
    (ctx, request) => rename(ctx.wiki, signed(ctx, request)),
  );

  call(
    router,
    'POST /api/copy/*name',
    {
      summary: 'Copy a page or upload',
      needs: 'write',
      on: anywhere,
      takes: moveRequest,
      gives: named,
    },
    (ctx, request) => copy(ctx.wiki, signed(ctx, request)),
  );

  call(
    router,
    'POST /api/move',
    {
      summary: 'Move a folder, with its page and all beneath it',
      needs: 'write',
      takes: folderMoveRequest,
      gives: committed,
    },
    async (ctx, request) => ({
      revision: (await moveFolder(ctx.wiki, signed(ctx, request))).revision,
    }),
  );

  call(
    router,
    'POST /api/markup/*name',
    {
      summary: 'Switch a page to the other markup',
      needs: 'write',
      takes: switchRequest,
      gives: committed.extend({ losses: z.array(z.string()) }),
    },
    (ctx, request) => switchMarkup(ctx.wiki, signed(ctx, request)),
  );
}
