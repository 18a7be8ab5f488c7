// Uploads go straight to the disk, and are counted on the way, so that one past the limit is refused
// at that byte and not at its end.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../Refusal.js';
import { asRefusal, messageOf } from '../../support/failures.js';
import type { Delivery } from '../../wiki/edit/upload.js';
import type { Context } from '../context.js';
import { checkBodyHeaders } from './body-headers.js';
import { mebibyte, type Fields } from './body.js';
import { filesByName } from './form-parts.js';

const maxFiles = 100;

/** Receives a form's files into a folder. */
export async function receiveForm(
  ctx: Context,
  folder: string,
): Promise<{ files: Delivery['files']; fields: Fields }> {
  if (!ctx.is('multipart')) throw new Refusal('bad_request', 'Send files as multipart/form-data.');
  checkBodyHeaders(ctx);
  const { koaBody } = await import('koa-body');
  checkStillThere(ctx);
  const files: Delivery['files'][number][] = [];
  const writes: Promise<void>[] = [];
  const meters: Transform[] = [];
  const parse = koaBody({
    multipart: true,
    formidable: {
      maxFiles,
      maxFileSize: Infinity,
      maxFieldsSize: mebibyte,
      allowEmptyFiles: true,
      minFileSize: 0,
      onPart: filesByName,
      // A file field that is left empty still sends a part.
      filter: ({ originalFilename }) => Boolean(originalFilename),
      fileWriteStreamHandler: (file) => {
        const name = file?.toJSON().originalFilename?.replace(/.*\//s, '') ?? '';
        const temporary = join(folder, String(files.length));
        const meter = meterFor(ctx, name);
        files.push({ name, temporary });
        meters.push(meter);
        writes.push(pipeline(meter, createWriteStream(temporary)));
        writes.at(-1)?.catch(() => undefined);
        return meter;
      },
    },
  });
  try {
    await parse(ctx, () => Promise.resolve());
    await Promise.all(writes);
    return { files, fields: ctx.request.body as Fields };
  } catch (error) {
    for (const meter of meters) meter.destroy();
    await Promise.allSettled(writes);
    throw giveUp(ctx, error);
  }
}

/** Receives a request's whole body as one file. */
export async function receiveBody(
  ctx: Context,
  folder: string,
  name: string,
): Promise<Delivery['files']> {
  checkBodyHeaders(ctx);
  if (ctx.request.length > maxBytes(ctx)) throw tooLarge(ctx, name);
  checkStillThere(ctx);
  const temporary = join(folder, 'body');
  const meter = meterFor(ctx, name);
  // Not in the pipeline, which would close the connection before the refusal is sent.
  ctx.req.on('error', (error) => meter.destroy(error)).pipe(meter);
  await pipeline(meter, createWriteStream(temporary)).catch((error: unknown) => {
    throw giveUp(ctx, error);
  });
  return [{ name, temporary }];
}

/** A request that was cut off before anyone listened would never end. */
function checkStillThere(ctx: Context): void {
  if (ctx.req.destroyed) throw new Refusal('bad_request', 'The upload was cut off.');
}

function meterFor(ctx: Context, name: string): Transform {
  let size = 0;
  return new Transform({
    transform(chunk: Buffer, _encoding, pass) {
      size += chunk.length;
      pass(size > maxBytes(ctx) ? tooLarge(ctx, name) : null, chunk);
    },
  });
}

/** A browser shows the answer only once it has sent everything, so the rest is read and dropped. */
function giveUp(ctx: Context, error: unknown): Refusal {
  ctx.req.unpipe().removeAllListeners('data').resume();
  return (
    asRefusal(error) ??
    new Refusal('bad_request', `The upload cannot be read: ${messageOf(error)}.`)
  );
}

function maxBytes(ctx: Context): number {
  return ctx.wiki.settings.limits.uploadMiB * mebibyte;
}

function tooLarge(ctx: Context, name: string): Refusal {
  const { uploadMiB } = ctx.wiki.settings.limits;
  return new Refusal(
    'too_large',
    `"${name}" is too large: the limit for an upload is ${uploadMiB} MiB (limits.uploadMiB).`,
  );
}
