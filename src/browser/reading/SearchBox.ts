import { element } from '../dom.js';
import { addressOf } from '../server.js';
import { suggestedLinks } from '../suggested-links.js';

const typingPause = 100;

/** The search box as a combobox: it suggests names, and `/` leads to it. */
export class SearchBox {
  readonly #input: HTMLInputElement;
  readonly #list = element('div', {
    id: 'search-suggestions',
    class: 'suggestions',
    role: 'listbox',
    'aria-label': 'Suggestions',
  });
  #options: HTMLAnchorElement[] = [];
  #chosen: HTMLAnchorElement | undefined;
  #timer: number | undefined;

  constructor(input: HTMLInputElement) {
    this.#input = input;
  }

  listen(): void {
    const input = this.#input;
    input.role = 'combobox';
    input.autocomplete = 'off';
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', this.#list.id);
    input.setAttribute('aria-keyshortcuts', '/');
    input.after(element('kbd', { 'aria-hidden': 'true' }, '/'), this.#list);
    this.#show([]);

    input.addEventListener('input', () => {
      this.#choose(undefined);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => void this.#suggest(), typingPause);
    });
    input.addEventListener('keydown', (event) => this.#onKey(event));
    input.addEventListener('blur', () => this.#show([]));
    // The box would lose the focus, and the list would close, before the click arrived.
    this.#list.addEventListener('mousedown', (event) => event.preventDefault());
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.metaKey || isTyping(event)) return;
      event.preventDefault();
      input.focus();
      input.select();
    });
  }

  async #suggest(): Promise<void> {
    const q = this.#input.value.trim();
    if (q === '') {
      this.#show([]);
      return;
    }
    const found = await suggestedLinks({ q, limit: 8 });
    if (q !== this.#input.value.trim() || document.activeElement !== this.#input) return;
    this.#show([
      ...found.map(({ name, title }) => {
        const words = title ? [title, ' ', element('span', { class: 'muted' }, name)] : [name];
        return element('a', { href: addressOf('wiki', name) }, ...words);
      }),
      element('a', { href: addressOf('search', '', { q }) }, `Search all text for “${q}”`),
    ]);
  }

  #show(options: HTMLAnchorElement[]): void {
    for (const [at, option] of options.entries()) {
      Object.assign(option, { id: `${this.#list.id}-${at}`, role: 'option', tabIndex: -1 });
    }
    this.#options = options;
    this.#list.replaceChildren(...options);
    this.#list.hidden = options.length === 0;
    this.#input.ariaExpanded = String(options.length > 0);
    this.#choose(undefined);
  }

  #choose(chosen: HTMLAnchorElement | undefined): void {
    this.#chosen = chosen;
    for (const option of this.#options) option.ariaSelected = String(option === chosen);
    if (chosen) this.#input.setAttribute('aria-activedescendant', chosen.id);
    else this.#input.removeAttribute('aria-activedescendant');
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing || this.#options.length === 0) return;
    // The arrows pass through the box itself, where nothing is chosen.
    const stops = [undefined, ...this.#options];
    const at = stops.indexOf(this.#chosen);
    if (event.key === 'ArrowDown') this.#choose(stops[at + 1]);
    else if (event.key === 'ArrowUp') this.#choose(stops.at(at - 1));
    else if (event.key === 'Escape') this.#show([]);
    else if (event.key === 'Enter' && this.#chosen) this.#chosen.click();
    else return;
    event.preventDefault();
  }
}

function isTyping(event: KeyboardEvent): boolean {
  // The editor is in a shadow root, which hides the real target.
  const [target] = event.composedPath();
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('input, textarea, select'))
  );
}
