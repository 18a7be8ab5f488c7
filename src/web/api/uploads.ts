import { z } from 'zod';
import { uploadText } from '../../markup/index.js';
import { erase } from '../../wiki/edit/erase.js';
import { withScratch } from '../../wiki/edit/scratch.js';
import { checkUpload, upload } from '../../wiki/edit/upload.js';
import { listUploads } from '../../wiki/find/listing.js';
import { uploadName } from '../../wiki/look-up.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { signed } from '../author.js';
import { preconditionOf } from '../body-headers.js';
import type { Routes } from '../context.js';
import { nextAddress } from '../next-address.js';
import { flag, name, note, window } from '../parameters.js';
import { receiveBody } from '../receive.js';
import { eraseRequest, linkingPage } from '../requests.js';
import { verify } from '../verify.js';

const listRequest = z.object(window(500));
const putRequest = z.object({
  name,
  overwrite: flag.transform((given) => given ?? true),
  ...note,
  ...linkingPage,
});

/** Listing, storing and erasing uploads. */
export function uploadsApi(router: Routes, wiki: Wiki): void {
  router.get('/api/files', requires('read'), async (ctx) => {
    const { items, next } = await listUploads(wiki, await verify(listRequest, ctx));
    ctx.body = { files: items, next: nextAddress(ctx, next) };
  });

  router.put('/api/files/*name', requires('write'), async (ctx) => {
    const request = { ...(await verify(putRequest, ctx, {})), precondition: preconditionOf(ctx) };
    await checkUpload(wiki, request.name, request);
    const { revision, created } = await withScratch(wiki, async (folder) =>
      upload(wiki, {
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

  router.delete('/api/files/*name', requires('write'), async (ctx) => {
    const request = { ...(await verify(eraseRequest, ctx)), precondition: preconditionOf(ctx) };
    await erase(wiki, { ...signed(ctx, request), name: uploadName(request.name) });
    ctx.status = 204;
  });
}
