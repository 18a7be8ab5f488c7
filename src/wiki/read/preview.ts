import { sourceFrom } from '../../catalog/identity.js';
import type { Format, Rendered } from '../../markup/index.js';
import { withLf } from '../../text/text-file.js';
import { checkPageSize } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** What a text would give as a page. */
export async function preview(
  wiki: Wiki,
  draft: { name: string; text: string; format?: Format | undefined },
): Promise<Rendered> {
  const text = withLf(draft.text);
  checkPageSize(wiki.settings, text);
  const tables = await wiki.tables();
  // Which tool a Markdown page was written for shows in the ending of its file.
  const file = draft.format === 'pwp' ? undefined : tables.files.named('page', draft.name);
  const source = sourceFrom({ name: draft.name, path: file?.path ?? '' }, text);
  const site = new LiveSite(wiki.addresses, { wiki, tables });
  return site.render({ ...source, format: draft.format ?? source.format }, wiki.settings);
}
