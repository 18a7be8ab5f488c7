import { identify } from '../catalog/identity.js';
import { run } from '../jobs/run.js';
import { formatOf } from '../links/endings.js';
import { textOf } from '../text/text-file.js';
import { readPageBytes, readPageText, type PageFile } from './page-bytes.js';
import type { Wiki } from './Wiki.js';

/** Two changed versions of a page as one, in the encoding of `theirs`. Nothing, unless all are pages of one markup. */
export async function mergedPages(
  wiki: Wiki,
  versions: Record<'base' | 'yours' | 'theirs', PageFile>,
): Promise<{ content: Buffer; clean: boolean } | undefined> {
  const { base, yours, theirs } = versions;
  const isAlike = ({ path }: PageFile): boolean =>
    identify(path)?.kind === 'page' && formatOf(path) === formatOf(base.path);
  if (![base, yours, theirs].every(isAlike)) return undefined;
  const legacy = wiki.settings.legacyEncoding;
  const original = await readPageBytes(wiki, theirs);
  const { text, clean } = await run('merge', {
    base: await readPageText(wiki, base),
    yours: await readPageText(wiki, yours),
    theirs: textOf(original, legacy),
  });
  return { content: Buffer.from(await run('rewrite', { original, text, legacy })), clean };
}
