import type { Tables } from '../../catalog/tables/Tables.js';
import { foreignEndings } from '../../links/endings.js';
import { counted } from '../../text/counted.js';

/** One line on the files in markups that the wiki does not read, if there are any. */
export function unreadFilesIn({ files }: Tables): string | undefined {
  const kinds = files.countByEnding(foreignEndings);
  const total = kinds.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return undefined;
  const list = kinds.map(({ ending, count }) => `${count} ${ending}`).join(', ');
  const [verb, pages] = total === 1 ? ['is', 'a page'] : ['are', 'pages'];
  return `${counted(total, 'file')} ${verb} in a markup that this wiki does not read, and ${verb} not shown as ${pages}: ${list}.`;
}
