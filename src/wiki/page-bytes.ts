import { normalPath, sourceFrom } from '../catalog/identity.js';
import type { FileRecord } from '../catalog/tables/Files.js';
import type { Settings } from '../config/settings.js';
import type { Oid } from '../git/types.js';
import type { Source } from '../markup/index.js';
import { Refusal } from '../Refusal.js';
import { textOf } from '../text/text-file.js';
import type { Wiki } from './Wiki.js';

/** Some version of a page's file. The catalog knows the sizes of those in HEAD. */
export interface PageFile {
  readonly path: string;
  readonly blob: Oid;
  readonly size?: number | undefined;
}

/** A page's file. Git can bring in one of any size, so the limit is checked before it is read. */
export async function readPageBytes(wiki: Wiki, file: PageFile): Promise<Buffer> {
  const { repository, settings } = wiki;
  const { path, blob, size = await repository.reader.size(blob) } = file;
  if (size <= maxPageBytes(settings)) return repository.readFile({ path, blob, size });
  const advice = `Download it from ${wiki.addresses.to('raw', normalPath(path))}, or use git.`;
  throw tooLarge(settings, `"${normalPath(path)}"`, size, advice);
}

/** A page's text, with LF line ends. */
export async function readPageText(wiki: Wiki, file: PageFile): Promise<string> {
  return textOf(await readPageBytes(wiki, file));
}

/** A page in HEAD as the markup engine takes it, unless it is over the limit. */
export async function sourceOf(wiki: Wiki, file: FileRecord): Promise<Source | undefined> {
  if (file.size > maxPageBytes(wiki.settings)) return undefined;
  return sourceFrom(file, await readPageText(wiki, file));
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
