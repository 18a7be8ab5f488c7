// The wiki as an LFS server: https://github.com/git-lfs/git-lfs/blob/main/docs/api/batch.md
import type { Pointer } from '../../git/lfs/pointer.js';
import { Refusal } from '../../Refusal.js';
import type { Chunks } from '../../support/chunks.js';
import type { Download } from '../read/download.js';
import type { Wiki } from '../Wiki.js';

/** What a client is to do about an object: nothing, transfer it, or give up. */
export type Verdict = 'done' | 'transfer' | Refusal;

/** For one object of a batch call. */
export function verdictOn(wiki: Wiki, operation: 'download' | 'upload', pointer: Pointer): Verdict {
  const isHere = wiki.repository.lfs.has(pointer);
  if (operation === 'download') return isHere ? 'transfer' : missing(pointer.oid);
  // Under write-through, the push that follows may go to a server that needs it from the remote.
  const isKept = isHere && !wiki.settings.remote.writeThrough;
  return isKept ? 'done' : (overLimit(wiki, pointer) ?? 'transfer');
}

/** An object's content. */
export function lfsDownload({ repository: { lfs } }: Wiki, oid: string): Download {
  const size = lfs.sizeOf(oid);
  if (size === undefined) throw missing(oid);
  const open: Download['open'] = (start, end) =>
    Promise.resolve(lfs.stream({ oid, size }, start, end));
  return { path: oid, size, hash: oid, open };
}

/** Stores an object, if what arrives has the size and the hash that were announced. */
export async function lfsUpload(wiki: Wiki, pointer: Pointer, body: Chunks): Promise<void> {
  const refusal = overLimit(wiki, pointer);
  if (refusal) throw refusal;
  await wiki.repository.lfs.add(body, pointer);
  await wiki.store.chores.sync?.through?.send(pointer);
}

/** It is an upload and a part of a push alike. */
function overLimit({ settings: { limits } }: Wiki, { size }: Pointer): Refusal | undefined {
  const key = limits.uploadMiB <= limits.pushMiB ? 'uploadMiB' : 'pushMiB';
  if (size <= limits[key] * 2 ** 20) return undefined;
  return new Refusal(
    'too_large',
    `The file is over the limit of ${limits[key]} MiB (limits.${key}).`,
  );
}

function missing(oid: string): Refusal {
  return new Refusal('missing_content', `This server lacks the LFS object ${oid}.`);
}
