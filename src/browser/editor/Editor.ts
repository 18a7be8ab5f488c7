import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { find } from '../dom.js';
import { ServerError } from '../ServerError.js';
import { Alert } from './Alert.js';
import { ClashPanel } from './ClashPanel.js';
import { completion } from './completion.js';
import { DraftKeeper } from './DraftKeeper.js';
import { DraftOffers } from './DraftOffers.js';
import { EditForm, type Fields } from './EditForm.js';
import { formatting, insert } from './formatting.js';
import { markups, type Markup } from './markups.js';
import { Preview } from './Preview.js';
import { submit } from './submit.js';
import { textEditing } from './text-editing.js';
import { startToolbar } from './toolbar.js';
import { Uploads } from './Uploads.js';

/** The edit screen: it joins the form, CodeMirror, the preview and the draft, and saves. */
export class Editor {
  readonly #form = new EditForm();
  readonly #desk = find(this.#form.element, '.desk', HTMLElement);
  readonly #alert = new Alert(this.#form.element);
  readonly #uploads = new Uploads(this.#form, this.#alert);
  readonly #clashes = new ClashPanel(this.#form, () => this.#alert.clear());
  readonly #preview = new Preview(this.#desk, () => ({
    name: this.#form.name,
    format: this.#form.format,
    text: this.#view.state.doc.toString(),
  }));
  readonly #language = new Compartment();
  /** Ends the listeners outside the form, when a conflict replaces the screen. */
  readonly #life = new AbortController();
  readonly #drafts: DraftKeeper;
  readonly #extensions: Extension;
  readonly #view: EditorView;
  #phase: 'editing' | 'uploading' | 'saving' = 'editing';
  #hasWarnedOfClashes = false;

  /** `draftKey` carries a draft on from the editor that met a conflict. */
  constructor(draftKey?: string) {
    const toolbar = find(this.#desk, '[role=toolbar]', HTMLElement);
    this.#drafts = new DraftKeeper(this.#form, () => this.#fields, draftKey);
    this.#extensions = [
      keymap.of(startToolbar(toolbar, (command) => this.#run(command))),
      completion(this.#form),
      this.#uploads.extension,
      this.#clashes.extension,
      textEditing(() => this.#markup),
      // What is typed while a save is on its way would be lost when the page is left.
      EditorState.changeFilter.of(() => this.#phase !== 'saving'),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) this.#onChange();
      }),
    ];
    // In a shadow root CodeMirror adopts its style sheets, where it would otherwise add a <style>
    // that the content security policy forbids.
    const root = find(this.#desk, '.source', HTMLElement).attachShadow({ mode: 'open' });
    const state = this.#stateOf(this.#form.textarea.value);
    this.#view = new EditorView({ root, parent: root, state });
  }

  start(): void {
    const { element: form, textarea } = this.#form;
    const { signal } = this.#life;
    const wantsFocus = textarea.autofocus || document.activeElement === textarea;
    // On a slow connection, typing has begun before this script arrives.
    const selection = { anchor: textarea.selectionStart, head: textarea.selectionEnd };
    textarea.remove();
    form.classList.add('rich');
    this.#view.dispatch({ selection, scrollIntoView: selection.head > 0 });
    if (wantsFocus) this.#view.focus();

    this.#preview.start(this.#view.scrollDOM, signal);
    this.#clashes.show(this.#view);
    this.#drafts.listen(signal);
    this.#drafts.keep();
    new DraftOffers(this.#form, this.#drafts, (fields) => this.#recover(fields)).start();
    this.#listen(form, signal);
  }

  get #markup(): Markup {
    return markups[this.#form.format];
  }

  get #fields(): Fields {
    return { ...this.#form.fields, text: this.#view.state.doc.toString() };
  }

  #listen(form: HTMLFormElement, signal: AbortSignal): void {
    form.addEventListener('input', ({ target }) => {
      if (target instanceof HTMLSelectElement) {
        this.#view.dispatch({ effects: this.#language.reconfigure(this.#markup.language) });
      }
      this.#onChange();
    });
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      const { submitter } = event;
      if (submitter instanceof HTMLButtonElement && submitter.name === 'snippet') {
        insert(this.#view, submitter.value);
        this.#view.focus();
      } else {
        void this.#save();
      }
    });
    form.querySelector<HTMLElement>('[name=newName]')?.addEventListener('keydown', (event) => {
      // Enter would save a page that has no text yet.
      if (event.key !== 'Enter' || event.isComposing || this.#view.state.doc.length > 0) return;
      event.preventDefault();
      this.#view.focus();
    });
    const onKey = (event: KeyboardEvent): void => {
      if (!isSaveKey(event)) return;
      event.preventDefault();
      form.requestSubmit();
    };
    document.addEventListener('keydown', onKey, { signal });
    // Back after a save may bring this page out of the browser's cache, with its old base.
    const onShow = ({ persisted }: PageTransitionEvent): void => {
      if (persisted && this.#phase === 'saving') location.reload();
    };
    addEventListener('pageshow', onShow, { signal });
  }

  #stateOf(doc: string): EditorState {
    const extensions = [this.#extensions, this.#language.of(this.#markup.language)];
    return EditorState.create({ doc, extensions });
  }

  #onChange(): void {
    this.#drafts.keepSoon();
    this.#preview.refreshSoon();
  }

  #run(command: string): void {
    if (command === 'preview') {
      this.#preview.toggle();
      return;
    }
    if (command === 'upload') this.#uploads.pick(this.#view);
    else formatting[command]?.(this.#view, this.#markup);
    this.#view.focus();
  }

  /** The draft brings its own base, so the save merges it with whatever was saved since. */
  #recover(fields: Fields): boolean {
    if (this.#phase !== 'editing') return false;
    if (!this.#drafts.setAside()) {
      this.#alert.show(
        'The draft would replace your text, which this browser has no room to keep. Save it first.',
      );
      return false;
    }
    this.#form.restore(fields);
    // A fresh state, because undo could bring back the text but not its base.
    this.#view.setState(this.#stateOf(fields.text ?? ''));
    this.#view.focus();
    this.#clashes.show(this.#view);
    this.#preview.refreshSoon();
    return this.#drafts.keep();
  }

  async #save(): Promise<void> {
    if (this.#phase !== 'editing' || this.#warnsOfClashes()) return;
    const form = this.#form.element;
    form.ariaBusy = 'true';
    try {
      this.#phase = 'uploading';
      if (await this.#uploads.finished) {
        this.#phase = 'saving';
        await this.#send();
        return;
      }
    } catch (error) {
      const advice = 'Your text is still here, so you can try to save it again.';
      this.#alert.showFailure(advice, ServerError.from(error));
    }
    this.#phase = 'editing';
    form.ariaBusy = null;
  }

  async #send(): Promise<void> {
    this.#drafts.keep();
    const outcome = await submit(this.#form.element.action, this.#fields);
    if (outcome.kind === 'saved') {
      this.#drafts.release();
      location.assign(outcome.address);
      return;
    }
    this.#life.abort();
    this.#view.destroy();
    find(document, 'main', HTMLElement).replaceWith(outcome.screen);
    const next = new Editor(this.#drafts.key);
    next.start();
    // The page may have another name by now, and a reload should find its draft.
    history.replaceState(null, '', next.#form.element.action);
    // Not on a button, where the space bar of someone still typing would settle the clash.
    (document.querySelector<HTMLElement>('.clash') ?? next.#view).focus();
    scrollTo(0, 0);
  }

  /** Only once, since a page may be about these very markers. */
  #warnsOfClashes(): boolean {
    const isUntouched = this.#fields.text === this.#form.savedText;
    if (this.#clashes.isSettled || isUntouched || this.#hasWarnedOfClashes) return false;
    this.#hasWarnedOfClashes = true;
    this.#alert.show(
      'Both versions are still in the text. Choose what to keep, or save again to keep the markers too.',
    );
    return true;
  }
}

function isSaveKey({ ctrlKey, metaKey, altKey, key, code }: KeyboardEvent): boolean {
  // Windows reports AltGr as Ctrl and Alt, and AltGr-S types a letter on some keyboards.
  if (!(ctrlKey || metaKey) || altKey) return false;
  // A keyboard in another script has no S, so there the key's place counts.
  return /^[ -~]$/.test(key) ? key.toLowerCase() === 's' : code === 'KeyS';
}
