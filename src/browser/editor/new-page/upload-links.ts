// Markdown leads to an upload by a path from the page's folder, which for a new page can still change.
import type { ChangeSpec } from '@codemirror/state';
import { encodePath } from '../../../links/addresses.js';
import { isImage } from '../../../links/endings.js';

/** The way from a page to the uploads. */
function wayFrom(page: string): string {
  return `](${'../'.repeat(page.split('/').length - 1)}files/`;
}

/** A text whose links to uploads were written for another name. */
export function rebased(text: string, from: string, to: string): string {
  return text.replaceAll(wayFrom(from), wayFrom(to));
}

/** The same, as changes. */
export function rebasing(text: string, from: string, to: string): ChangeSpec[] {
  const [old, insert] = [wayFrom(from), wayFrom(to)];
  const changes: ChangeSpec[] = [];
  for (let at = old === insert ? -1 : text.indexOf(old); at >= 0; at = text.indexOf(old, at + 1)) {
    changes.push({ from: at, to: at + old.length, insert });
  }
  return changes;
}

/** The changes that put the uploads of a PWP text into Markdown. */
export function uploadsToMarkdown(text: string, page: string): ChangeSpec[] {
  return Array.from(
    text.matchAll(/\[\{file\|([^|{}\n]+)\}\]/g),
    ({ 0: typed, 1: name = '', index }) => ({
      from: index,
      to: index + typed.length,
      insert: `${isImage(name) ? '!' : ''}[${name}${wayFrom(page)}${encodePath(name)})`,
    }),
  );
}
