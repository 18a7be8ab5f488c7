import { z } from 'zod';
import { uploadText } from '../../markup/writing/spelling.js';
import { erase } from '../../wiki/edit/erase.js';
import { withScratch } from '../../wiki/edit/scratch.js';
import { checkUpload, nameForPage, upload } from '../../wiki/edit/upload.js';
import { listUploads } from '../../wiki/find/listing.js';
import { uploadName } from '../../wiki/look-up.js';
import { signed } from '../access/author.js';
import { anywhere } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { preconditionOf } from '../request/body-headers.js';
import { flag, name, note, window } from '../request/parameters.js';
import { eraseRequest, linkingPage, proposing } from '../request/shared.js';
import { receiveBody } from '../request/uploads.js';
import { doOrPropose } from '../talk/proposing.js';
import { commitHash, committed, next, titled } from './answers.js';
import { call } from './call.js';

const listRequest = z.object(window(500));
const putRequest = z.object({
  name,
  overwrite: flag.transform((given) => given ?? true),
  ...proposing,
  ...note,
  ...linkingPage,
});

const listed = z.object({
  files: z.array(titled.extend({ modified: z.date(), size: z.int(), revision: commitHash })),
  next,
});
const stored = committed.extend({
  name: z.string(),
  text: z.string().optional(),
  proposal: z.string().optional(),
});

/** Listing, storing and erasing uploads. */
export function uploadsApi(router: Routes): void {
  call(
    router,
    'GET /api/files',
    { summary: 'List the uploads', needs: 'read', takes: listRequest, gives: listed },
    async (ctx, request) => {
      const { items, next } = await listUploads(ctx.wiki, request);
      return { files: items, next: nextAddress(ctx, next) };
    },
  );

  call(
    router,
    'PUT /api/files/*name',
    {
      summary: 'Store an upload, or propose one',
      needs: 'edit',
      on: anywhere,
      takesBytes: true,
      statuses: [200, 201],
      takes: putRequest,
      gives: stored,
    },
    async (ctx, typed) => {
      const { page, format } = typed;
      const name = nameForPage(ctx.wiki, typed.name, page).normalize('NFC');
      const request = { ...signed(ctx, typed), precondition: preconditionOf(ctx) };
      const { result, proposal } = await doOrPropose(ctx, typed, async (wiki) => {
        await checkUpload(wiki, name, request);
        return withScratch(wiki, async (folder) =>
          upload(wiki, { ...request, files: await receiveBody(ctx, folder, name) }),
        );
      });
      if (result.created) ctx.status = 201;
      const text = format && uploadText(name, { name: page, format });
      return { name: uploadName(name), revision: result.revision, text, proposal };
    },
  );

  call(
    router,
    'DELETE /api/files/*name',
    {
      summary: 'Move an upload to the trash',
      needs: 'write',
      on: anywhere,
      statuses: [204],
      takes: eraseRequest,
      gives: z.void(),
    },
    async (ctx, request) => {
      await erase(ctx.wiki, {
        ...signed(ctx, request),
        name: uploadName(request.name),
        precondition: preconditionOf(ctx),
      });
    },
  );
}
