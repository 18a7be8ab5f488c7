import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { ownSide } from '../../text/merge.js';
import { find } from '../dom.js';
import { ServerError } from '../ServerError.js';
import { Alert } from './Alert.js';
import { EditForm, type Fields } from './EditForm.js';
import { inMarkup, markupOf } from './languages/markups.js';
import { Modes } from './Modes.js';
import { NewPage } from './new-page/NewPage.js';
import { Preview } from './Preview.js';
import { ClashPanel } from './saving/ClashPanel.js';
import { DraftKeeper } from './saving/DraftKeeper.js';
import { DraftOffers } from './saving/DraftOffers.js';
import { keepSaveInReach } from './saving/save-button.js';
import { submit } from './saving/submit.js';
import { shadowOf, startOfText } from './surface.js';
import { insert } from './typing/changes.js';
import { completion } from './typing/completion.js';
import { format } from './typing/formatting.js';
import { Pasting } from './typing/Pasting.js';
import { textEditing } from './typing/text-editing.js';
import { startToolbar } from './typing/toolbar.js';
import { Uploads } from './typing/Uploads.js';
import { pageName } from './visual/Drawing.js';

/** The edit screen: it joins the form, CodeMirror, the preview and the draft, and saves. */
export class Editor {
  readonly #form = new EditForm();
  readonly #desk = find(this.#form.element, '.desk', HTMLElement);
  readonly #alert = new Alert(this.#form.element);
  readonly #uploads = new Uploads(this.#form, this.#alert);
  readonly #clashes = new ClashPanel(this.#form, () => this.#alert.clear());
  readonly #preview = new Preview(this.#desk, () => {
    const { name, format } = this.#form;
    const text = this.#view.state.doc.toString();
    return {
      name,
      format,
      text: this.#clashes.isSettled ? text : ownSide(text, this.#clashes.savedText),
    };
  });
  readonly #modes = new Modes(this.#desk, this.#preview);
  readonly #markup = new Compartment();
  /** Ends the listeners outside the form, when a conflict replaces the screen. */
  readonly #life = new AbortController();
  readonly #drafts: DraftKeeper;
  readonly #extensions: Extension;
  readonly #view: EditorView;
  #newPage: NewPage | undefined;
  #phase: 'editing' | 'uploading' | 'saving' = 'editing';
  #hasWarnedOfClashes = false;

  /** `draftKey` carries a draft on from the editor that met a conflict. */
  constructor(draftKey?: string) {
    const run = (command: string): void => this.#run(command);
    this.#drafts = new DraftKeeper(this.#form, () => this.#fields, draftKey);
    this.#extensions = [
      startToolbar(find(this.#desk, '[role=toolbar]', HTMLElement), run),
      completion(this.#form, run),
      this.#uploads.extension,
      new Pasting(this.#form, this.#uploads, this.#alert).extension,
      this.#clashes.extension,
      pageName.of(() => this.#form.name),
      textEditing,
      // What is typed while a save is on its way would be lost when the page is left.
      EditorState.changeFilter.of(() => this.#phase !== 'saving'),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.#onChange();
        this.#modes.offer(this.#view, !this.#clashes.isSettled);
        this.#newPage?.onText();
      }),
    ];
    const root = shadowOf(find(this.#desk, '.source', HTMLElement), () =>
      this.#view.requestMeasure(),
    );
    const state = this.#stateOf(this.#form.textarea.value);
    this.#view = new EditorView({ root, parent: root, state });
  }

  start(): void {
    const [form, view, { signal }] = [this.#form, this.#view, this.#life];
    const { textarea } = form;
    const wantsFocus = textarea.autofocus || document.activeElement === textarea;
    // On a slow connection, typing has begun before this script arrives.
    const { selectionStart: anchor, selectionEnd: head } = textarea;
    textarea.remove();
    form.element.classList.add('rich');
    this.#preview.start(view.scrollDOM, signal);
    this.#showText();
    const isAtTop = head === 0 && this.#modes.isVisual;
    const selection = isAtTop ? { anchor: startOfText(view.state) } : { anchor, head };
    view.dispatch({ selection, scrollIntoView: head > 0, userEvent: 'select' });
    if (wantsFocus) view.focus();

    if (form.isNew) {
      const isVisual = (): boolean => this.#modes.isVisual;
      const host = { form, view, alert: this.#alert, isVisual, onFormat: () => this.#onFormat() };
      this.#newPage = new NewPage(host, this.#desk);
    }
    this.#drafts.listen(signal);
    this.#drafts.keep();
    new DraftOffers(form, this.#drafts, (fields) => this.#recover(fields)).start();
    this.#listen(form.element, signal);
  }

  get #fields(): Fields {
    return { ...this.#form.fields, text: this.#view.state.doc.toString() };
  }

  #listen(form: HTMLFormElement, signal: AbortSignal): void {
    form.addEventListener('input', () => this.#onChange());
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      const { name, value = '' } = (event.submitter ?? {}) as Partial<HTMLButtonElement>;
      if (name === 'useTemplate') void this.#newPage?.useTemplate(value);
      else if (name !== 'snippet') void this.#save(name === 'propose' ? { propose: value } : {});
      else {
        insert(this.#view, value);
        this.#view.focus();
      }
    });
    keepSaveInReach(form, signal);
    // Back after a save may bring this page out of the browser's cache, with its old base.
    const onShow = ({ persisted }: PageTransitionEvent): void => {
      if (persisted && this.#phase === 'saving') location.reload();
    };
    addEventListener('pageshow', onShow, { signal });
  }

  #stateOf(doc: string): EditorState {
    const markup = this.#markup.of(inMarkup(this.#form.format));
    return EditorState.create({
      doc,
      extensions: [this.#modes.extension, this.#extensions, markup],
    });
  }

  #showText(): void {
    this.#clashes.show(this.#view);
    this.#modes.apply(this.#view, !this.#clashes.isSettled);
  }

  #onFormat(): void {
    const { format } = this.#form;
    if (markupOf(this.#view.state).format === format) return;
    this.#view.dispatch({ effects: this.#markup.reconfigure(inMarkup(format)) });
    this.#onChange();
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
    if (command === 'source') this.#modes.toggle(this.#view);
    else if (command === 'upload') this.#uploads.pick(this.#view);
    else format(this.#view, command);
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
    this.#showText();
    this.#newPage?.restart();
    return this.#drafts.keep();
  }

  async #save(pressed: Fields): Promise<void> {
    if (this.#phase !== 'editing' || this.#warnsOfClashes()) return;
    const form = this.#form.element;
    form.ariaBusy = 'true';
    try {
      this.#phase = 'uploading';
      if (await this.#uploads.finished) {
        this.#phase = 'saving';
        await this.#send(pressed);
        return;
      }
    } catch (error) {
      const advice = 'Your text is still here, so you can try to save it again.';
      this.#alert.showFailure(advice, ServerError.from(error));
    }
    this.#phase = 'editing';
    form.ariaBusy = null;
  }

  async #send(pressed: Fields): Promise<void> {
    this.#drafts.keep();
    const outcome = await submit(this.#form.element.action, { ...this.#fields, ...pressed });
    if (outcome.kind === 'saved') {
      this.#drafts.release();
      location.assign(outcome.address + this.#form.sectionSuffix);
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
