import { element, isApple } from '../dom.js';
import { suggestedLinks } from '../suggested-links.js';
import { Choices } from './Choices.js';
import { isTyping, pageOption, searchOption } from './options.js';

const typingPause = 100;

/** Makes the search box suggest names, and `/` lead to it. */
export function suggestNames(input: HTMLInputElement): void {
  const list = element('div', {
    id: 'search-suggestions',
    class: 'suggestions',
    role: 'listbox',
    'aria-label': 'Suggestions',
  });
  input.setAttribute('aria-keyshortcuts', '/');
  input.after(element('kbd', { 'aria-hidden': 'true' }, isApple ? '⌘K' : 'Ctrl K'), list);
  const choices = new Choices(input, list);

  async function suggest(): Promise<void> {
    const q = input.value.trim();
    const found = q === '' ? undefined : await suggestedLinks({ q, limit: 8 });
    if (q !== input.value.trim() || document.activeElement !== input) return;
    choices.show(found ? [...found.map((page) => pageOption(page)), searchOption(q)] : []);
  }

  let timer: number | undefined;
  input.addEventListener('input', () => {
    choices.choose(undefined);
    clearTimeout(timer);
    timer = setTimeout(() => void suggest(), typingPause);
  });
  input.addEventListener('blur', () => choices.show([]));
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || event.isComposing || list.hidden) return;
    event.preventDefault();
    choices.show([]);
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.metaKey || isTyping(event)) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
