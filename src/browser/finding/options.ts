import { element } from '../dom.js';
import { addressOf } from '../server.js';

/** A page or upload, as the API lists it. */
export interface Named {
  readonly name: string;
  readonly title?: string | undefined;
}

/** A link to a page: its title, and then its name. */
export function pageOption(
  { name, title }: Named,
  href = addressOf('wiki', name),
): HTMLAnchorElement {
  const words =
    title && title !== name ? [title, ' ', element('span', { class: 'muted' }, name)] : [name];
  return element('a', { href }, ...words);
}

/** A link to the whole search. */
export function searchOption(q: string): HTMLAnchorElement {
  return element('a', { href: addressOf('search', '', { q }) }, `Search all text for “${q}”`);
}

/** Whether a key was meant for a field. */
export function isTyping(event: KeyboardEvent): boolean {
  // The editor is in a shadow root, which hides the real target.
  const [target] = event.composedPath();
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('input, textarea, select'))
  );
}
