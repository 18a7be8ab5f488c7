import { normalPath, sourceFrom } from '../catalog/identity.js';
import type { Settings } from '../config/settings.js';
import type { Oid } from '../git/types.js';
import type { Source } from '../markup/index.js';
import { Refusal } from '../Refusal.js';
import { hasCode } from '../support/failures.js';
import { textIn, textOf } from '../text/text-file.js';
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
  const { path } = file;
  const content = await repository.contents.open(file);
  const { size, refusal } = content;
  if (refusal) throw refusal;
  if (size <= maxPageBytes(settings)) return content.read();
  const advice = `Download it from ${wiki.addresses.to('raw', normalPath(path))}, or use git.`;
  throw tooLarge(settings, `"${normalPath(path)}"`, size, advice);
}

/** A page's text, with LF line ends. */
export async function readPageText(wiki: Wiki, file: PageFile): Promise<string> {
  return textOf(await readPageBytes(wiki, file), wiki.settings.legacyEncoding);
}

/** Any file's size; and its text, unless it is not text or is over the limit for a page. No file is empty. */
export async function comparableText(
  { repository, settings }: Wiki,
  file: PageFile | undefined,
): Promise<{ size: number | undefined; text: string | undefined }> {
  if (!file) return { size: undefined, text: '' };
  const content = await repository.contents.open(file);
  const { size, refusal } = content;
  const isReadable = !refusal && size <= maxPageBytes(settings);
  return {
    size,
    text: isReadable ? textIn(await content.read(), settings.legacyEncoding) : undefined,
  };
}

/** A page in HEAD as the markup engine takes it, unless it cannot be read. */
export async function sourceOf(
  wiki: Wiki,
  file: PageFile & { readonly name: string },
): Promise<Source | undefined> {
  const text = await readPageText(wiki, file).catch(ifUnreadable);
  return text === undefined ? undefined : sourceFrom(file, text);
}

/** For `.catch()`: a page that is too large, sealed by a filter or missing from LFS gives `undefined`. */
export function ifUnreadable(error: unknown): undefined {
  if (hasCode(error, 'too_large', 'filtered', 'missing_content')) return undefined;
  throw error;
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
