import type { EditorView } from '@codemirror/view';
import { addressOf, call, convert } from '../../server.js';
import { ServerError } from '../../ServerError.js';
import type { Alert } from '../Alert.js';
import type { Format } from '../../../links/endings.js';
import type { EditForm } from '../EditForm.js';
import { markupOf } from '../languages/markups.js';
import { longestLookedAt, looksLikeMarkdown, MarkdownOffer } from './MarkdownOffer.js';
import { NameLine } from './NameLine.js';
import { rebasing, uploadsToMarkdown } from './upload-links.js';

/** What a new page needs of its editor. */
export interface Host {
  readonly form: EditForm;
  readonly view: EditorView;
  readonly alert: Alert;
  readonly isVisual: () => boolean;
  /** Reads the text in the markup that the form names now. */
  readonly onFormat: () => void;
}

/** What only a new page has: a title and folder, a choice of markup, and templates. */
export class NewPage {
  readonly #host: Host;
  readonly #nameLine: NameLine | undefined;
  readonly #offer: MarkdownOffer;
  /** The name that the text's links were written for. */
  #name: string;
  #isFormatChosen = false;

  constructor(host: Host, desk: Element) {
    const { form, view } = host;
    const line = form.element.querySelector('.derived');
    this.#host = host;
    this.#name = form.name;
    this.#nameLine = line ? new NameLine(form, line, (format) => this.#follow(format)) : undefined;
    this.#offer = new MarkdownOffer(desk, (isTaken) => {
      if (isTaken) {
        view.dispatch({ changes: uploadsToMarkdown(this.#text, form.name) });
        this.#setFormat('md');
      }
      view.focus();
    });

    form.element.addEventListener('input', ({ target }) => {
      const { name } = target as HTMLInputElement;
      if (name === 'format') void this.#onChoice();
      if (['newTitle', 'folder', 'newName'].includes(name)) this.#onName();
    });
    form.element.addEventListener('keydown', (event) => {
      // Enter would save a page that has no text yet.
      const isInName = (event.target as Element).matches(
        '[name=newTitle], [name=folder], [name=newName]',
      );
      if (!isInName || event.key !== 'Enter' || event.isComposing) return;
      event.preventDefault();
      view.focus();
    });
  }

  get #text(): string {
    return this.#host.view.state.doc.toString();
  }

  /** After a draft has brought its own name and text. */
  restart(): void {
    this.#name = this.#host.form.name;
    void this.#nameLine?.refresh();
  }

  onText(): void {
    this.#offer.consider(
      this.#host.form.format === 'pwp',
      this.#host.view.state.sliceDoc(0, longestLookedAt),
    );
  }

  /** Starts the text from a template, or adds that to what is there. */
  async useTemplate(template: string): Promise<void> {
    const { form, view, alert } = this.#host;
    const { newTitle: title, author } = form.fields;
    const query = {
      title,
      author,
      page: form.name,
      format: this.#text.trim() === '' ? '' : form.format,
    };
    try {
      const { text, format } = await call<{ text: string; format: Format }>(
        addressOf('api/template', template, query),
      );
      const from = this.#text.trimEnd().length;
      view.dispatch({
        changes: { from, to: view.state.doc.length, insert: from === 0 ? text : `\n\n${text}` },
      });
      form.set('template', template);
      this.#setFormat(format);
      view.focus();
    } catch (error) {
      alert.showFailure('The template was not added.', ServerError.from(error));
    }
  }

  #onName(): void {
    const { form, view } = this.#host;
    if (form.format === 'md') {
      view.dispatch({ changes: rebasing(this.#text, this.#name, form.name) });
    }
    this.restart();
  }

  #follow(format: Format): void {
    if (this.#isFormatChosen || this.#text !== '') return;
    this.#host.form.set('format', format);
    this.#host.onFormat();
  }

  #setFormat(format: Format): void {
    this.#isFormatChosen = true;
    this.#host.form.set('format', format);
    this.#host.onFormat();
    this.onText();
  }

  /** Someone who has seen no markup expects the page to stay as it looks, so their text is converted. */
  async #onChoice(): Promise<void> {
    const { form, view, alert, isVisual } = this.#host;
    const [text, from, to] = [this.#text, markupOf(view.state).format, form.format];
    if (to === 'pwp') MarkdownOffer.noteChoiceOfPwp();
    this.#setFormat(to);
    if (!isVisual() || text.trim() === '' || (to === 'md' && looksLikeMarkdown(text))) return;
    try {
      const converted = await convert({ text, from, to, page: form.name });
      if (this.#text !== text || form.format !== to) return;
      view.dispatch({ changes: { from: 0, to: text.length, insert: converted.text } });
      if (converted.losses.length > 0) {
        alert.show(`${converted.losses.join(' ')} Undo brings the old text back.`);
      }
    } catch (error) {
      alert.showFailure('The text was not converted.', ServerError.from(error));
    }
  }
}
