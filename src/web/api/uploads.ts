import { z } from 'zod';
import { uploadText } from '../../markup/index.js';
import { erase } from '../../wiki/edit/erase.js';
import { withScratch } from '../../wiki/edit/scratch.js';
import { checkUpload, nameForPage, upload } from '../../wiki/edit/upload.js';
import { listUploads } from '../../wiki/find/listing.js';
import { uploadName } from '../../wiki/look-up.js';
import { signed } from '../access/author.js';
import { anywhere, requires } from '../access/guards.js';
import { nextAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { preconditionOf } from '../request/body-headers.js';
import { flag, name, note, window } from '../request/parameters.js';
import { eraseRequest, linkingPage } from '../request/shared.js';
import { receiveBody } from '../request/uploads.js';
import { verify } from '../request/verify.js';

const listRequest = z.object(window(500));
const putRequest = z.object({
  name,
  overwrite: flag.transform((given) => given ?? true),
  ...note,
  ...linkingPage,
});

/** Listing, storing and erasing uploads. */
export function uploadsApi(router: Routes): void {
  router.get('/api/files', requires('read'), async (ctx) => {
    const { items, next } = await listUploads(ctx.wiki, await verify(listRequest, ctx));
    ctx.body = { files: items, next: nextAddress(ctx, next) };
  });

  router.put('/api/files/*name', requires('write', anywhere), async (ctx) => {
    const typed = await verify(putRequest, ctx, {});
    const name = nameForPage(ctx.wiki, typed.name, typed.page);
    const request = { ...typed, name, precondition: preconditionOf(ctx) };
    await checkUpload(ctx.wiki, request.name, request);
    const { revision, created } = await withScratch(ctx.wiki, async (folder) =>
      upload(ctx.wiki, {
        ...signed(ctx, request),
        files: await receiveBody(ctx, folder, request.name),
      }),
    );
    ctx.status = created ? 201 : 200;
    const { page, format } = request;
    const stored = request.name.normalize('NFC');
    const text = format && uploadText(stored, { name: page, format });
    ctx.body = { name: uploadName(stored), revision, text };
  });

  router.delete('/api/files/*name', requires('write', anywhere), async (ctx) => {
    const request = { ...(await verify(eraseRequest, ctx)), precondition: preconditionOf(ctx) };
    await erase(ctx.wiki, { ...signed(ctx, request), name: uploadName(request.name) });
    ctx.status = 204;
  });
}
