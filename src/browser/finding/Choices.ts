/** The list under a text box, whose links the arrows choose and Enter follows. */
export class Choices {
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  #chosen: HTMLAnchorElement | undefined;

  constructor(input: HTMLInputElement, list: HTMLElement) {
    this.#input = input;
    this.#list = list;
    input.role = 'combobox';
    input.autocomplete = 'off';
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', list.id);
    input.addEventListener('keydown', (event) => this.#onKey(event));
    // The box would lose the focus, and the list might close, before the click arrived.
    list.addEventListener('mousedown', (event) => event.preventDefault());
    this.show([]);
  }

  get #options(): HTMLAnchorElement[] {
    return [...this.#list.querySelectorAll('a')];
  }

  /** Takes links, or groups of them. */
  show(content: readonly HTMLElement[], { choosesFirst = false } = {}): void {
    this.#list.replaceChildren(...content);
    for (const [at, option] of this.#options.entries()) {
      Object.assign(option, { id: `${this.#list.id}-${at}`, role: 'option', tabIndex: -1 });
    }
    this.#list.hidden = content.length === 0;
    this.#input.ariaExpanded = String(content.length > 0);
    this.choose(choosesFirst ? this.#options[0] : undefined);
  }

  choose(chosen: HTMLAnchorElement | undefined): void {
    this.#chosen = chosen;
    for (const option of this.#options) option.ariaSelected = String(option === chosen);
    if (chosen) this.#input.setAttribute('aria-activedescendant', chosen.id);
    else this.#input.removeAttribute('aria-activedescendant');
    chosen?.scrollIntoView({ block: 'nearest' });
  }

  #onKey(event: KeyboardEvent): void {
    if (event.isComposing || this.#list.hidden) return;
    // The arrows pass through the box itself, where nothing is chosen.
    const stops = [undefined, ...this.#options];
    const at = stops.indexOf(this.#chosen);
    if (event.key === 'ArrowDown') this.choose(stops[at + 1]);
    else if (event.key === 'ArrowUp') this.choose(stops.at(at - 1));
    else if (event.key === 'Enter' && this.#chosen) this.#chosen.click();
    else return;
    event.preventDefault();
  }
}
