import { find } from '../dom.js';
import { newKey, removeDraft, storeDraft } from './draft-store.js';
import type { EditForm, Fields } from './EditForm.js';

const interval = 400;

/** Keeps one editor's unsaved work in the browser's storage. */
export class DraftKeeper {
  readonly #form: EditForm;
  readonly #current: () => Fields;
  readonly #status: HTMLElement;
  #key: string;
  #timer: number | undefined;
  #isSaved = false;

  constructor(form: EditForm, current: () => Fields, key = newKey()) {
    this.#form = form;
    this.#current = current;
    this.#key = key;
    this.#status = find(form.element, '.draft-status', HTMLElement);
  }

  get key(): string {
    return this.#key;
  }

  /** Writes the draft when the page is left, and asks the user to stay if it cannot. */
  listen(signal: AbortSignal): void {
    const onLeave = (event: Event): void => {
      if (!this.keep()) event.preventDefault();
    };
    addEventListener('beforeunload', onLeave, { signal });
    // Phones close a tab in the background without further notice.
    document.addEventListener('visibilitychange', () => this.keep(), { signal });
    signal.addEventListener('abort', () => clearTimeout(this.#timer));
  }

  /** The timer is not restarted, so that someone who never pauses has a draft too. */
  keepSoon(): void {
    this.#timer ??= setTimeout(() => this.keep(), interval);
  }

  /** Writes the draft now, and tells whether the work is safe. */
  keep(): boolean {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const fields = this.#current();
    if (this.#isSaved || fields.text === this.#form.savedText) {
      removeDraft(this.#key);
      this.#status.textContent = '';
      return true;
    }
    const isKept = storeDraft(this.#key, { name: this.#form.openedName, time: Date.now(), fields });
    this.#status.textContent = isKept
      ? 'Draft kept in this browser'
      : 'This browser cannot keep a draft';
    return isKept;
  }

  /** Leaves what has been typed as a draft of its own, and begins another. */
  setAside(): void {
    this.keep();
    this.#key = newKey();
  }

  /** To be called once the server has confirmed the save. */
  release(): void {
    this.#isSaved = true;
    this.keep();
  }
}
