import { normalPath } from '../catalog/names.js';
import type { Settings } from '../config/settings.js';
import type { Oid } from '../git/types.js';
import { Refusal } from '../Refusal.js';
import { textOf } from '../text/text-file.js';
import type { Wiki } from './Wiki.js';

/** A page's file. Git can bring in one of any size, so the limit is checked before it is read. */
export async function readPageBytes(
  wiki: Wiki,
  path: string,
  blob: Oid,
  knownSize?: number,
): Promise<Buffer> {
  const { reader } = wiki.repository;
  const size = knownSize ?? (await reader.size(blob));
  if (size <= maxPageBytes(wiki.settings)) return reader.read(blob);
  const advice = `Download it from ${wiki.addresses.to('raw', normalPath(path))}, or use git.`;
  throw tooLarge(wiki.settings, `"${normalPath(path)}"`, size, advice);
}

/** A page's text, with LF line ends. */
export async function readPageText(
  wiki: Wiki,
  path: string,
  blob: Oid,
  knownSize?: number,
): Promise<string> {
  return textOf(await readPageBytes(wiki, path, blob, knownSize));
}

/** Refuses text that is over the limit for a page. */
export function checkPageSize(settings: Settings, content: string | Buffer): void {
  const size = Buffer.byteLength(content);
  if (size > maxPageBytes(settings)) throw tooLarge(settings, 'The text', size, 'Split the page.');
}

/** The size of the largest page, and of the largest upload that is searched or compared as text. */
export function maxPageBytes(settings: Settings): number {
  return settings.limits.pageKiB * 1024;
}

function tooLarge(settings: Settings, subject: string, size: number, advice: string): Refusal {
  return new Refusal(
    'too_large',
    `${subject} is too large: ${Math.ceil(size / 1024)} KiB, where the limit for a page is ${settings.limits.pageKiB} KiB (limits.pageKiB). ${advice}`,
  );
}
