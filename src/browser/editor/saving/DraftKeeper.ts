import { account } from '../../account.js';
import { find } from '../../dom.js';
import { draftDiscarded, newKey, removeDraft, storeDraft } from '../../draft-store.js';
import type { EditForm, Fields } from '../EditForm.js';

const interval = 400;

/** Keeps one editor's unsaved work in the browser's storage. */
export class DraftKeeper {
  readonly #form: EditForm;
  readonly #current: () => Fields;
  readonly #status: HTMLElement;
  #key: string;
  #timer: number | undefined;
  /** A text that needs no draft, since it has been saved or given up. */
  #releasedText: string | undefined;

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
    const onDiscard = (event: Event): void => {
      if (event instanceof CustomEvent && event.detail === this.#key) this.release();
    };
    addEventListener(draftDiscarded, onDiscard, { signal });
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
    if ([this.#releasedText, this.#form.savedText].includes(fields.text)) {
      removeDraft(this.#key);
      this.#status.textContent = '';
      return true;
    }
    const draft = { name: this.#form.openedName, time: Date.now(), owner: account, fields };
    const isKept = storeDraft(this.#key, draft);
    this.#status.textContent = isKept
      ? 'Draft kept in this browser'
      : 'This browser cannot keep a draft';
    return isKept;
  }

  /** Leaves what has been typed as a draft of its own, and begins another. Tells whether it could. */
  setAside(): boolean {
    const isKept = this.keep();
    if (isKept) this.#key = newKey();
    return isKept;
  }

  /** Drops the draft of the present text, once the server has it or the user has given it up. */
  release(): void {
    this.#releasedText = this.#current().text;
    this.keep();
  }
}
