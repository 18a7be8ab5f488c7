import type { Settings } from '../config/settings.js';
import { leafOf } from '../links/paths.js';
import { oneLine } from '../wiki/edit/note.js';
import { byFolder } from '../wiki/find/listing.js';

/** The index for language models, in the form of llmstxt.org. */
export function llmsText(
  { title, description }: Settings,
  pages: readonly { name: string; title: string | undefined; href: string }[],
): string {
  const plain = (text: string): string => oneLine(text).replace(/[\\[\]<>`*_]/g, '\\$&');
  const sections = byFolder(pages, '').map(({ name, pages }) => {
    const items = pages.map((page) => {
      const href = page.href.replaceAll('(', '%28').replaceAll(')', '%29');
      return `- [${plain(page.title ?? leafOf(page.name))}](${href})\n`;
    });
    return `## ${plain(name) || 'Pages'}\n\n${items.join('')}`;
  });
  return [
    `# ${plain(title)}\n`,
    ...(description ? [`> ${plain(description)}\n`] : []),
    ...sections,
  ].join('\n');
}
