import { z } from 'zod';
import { within } from '../../links/paths.js';
import { barePath } from '../../rights/keys.js';
import { withScratch } from '../../wiki/edit/scratch.js';
import { upload } from '../../wiki/edit/upload.js';
import { listUploads } from '../../wiki/find/listing.js';
import { uploadName } from '../../wiki/look-up.js';
import { rememberAuthor, signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { flag, name, note, wholeNumber, window } from '../request/parameters.js';
import { proposing } from '../request/shared.js';
import { receiveForm } from '../request/uploads.js';
import { verify } from '../request/verify.js';
import { doOrPropose, leadsToProposal } from '../talk/proposing.js';

const listRequest = z.object({ ...window(200), uploaded: wholeNumber(1, 1000) });
const uploadRequest = z.object({
  folder: name.default(''),
  overwrite: flag,
  ...proposing,
  ...note,
});

/** The list of uploads, and its form for more. */
export function uploadRoutes(router: Routes): void {
  router.get('/files', requires('read'), async (ctx) => {
    const request = await verify(listRequest, ctx);
    ctx.show('files', { ...(await listUploads(ctx.wiki, request)), uploaded: request.uploaded });
  });

  router.post('/files', requires('edit'), async (ctx) => {
    ctx.state.form = { name: 'files', data: {} };
    await withScratch(ctx.wiki, async (folder) => {
      const { files: received, fields } = await receiveForm(ctx, folder);
      const request = await verify(uploadRequest, ctx, fields);
      ctx.state.form = { name: 'files', data: request };
      const files = received.map((file) => ({
        ...file,
        name: within(barePath(request.folder), file.name),
      }));
      const done = await doOrPropose(ctx, request, (wiki) =>
        upload(wiki, { ...signed(ctx, request), files }),
      );
      rememberAuthor(ctx, request.author);
      if (leadsToProposal(ctx, request, done)) return;
      const [only] = files.length === 1 ? files : [];
      const { to } = ctx.wiki.addresses;
      ctx.seeOther(
        only ? to('wiki', uploadName(only.name)) : to('files', '', { uploaded: files.length }),
      );
    });
  });
}
