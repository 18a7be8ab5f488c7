import { isolateHistory } from '@codemirror/commands';
import type { Extension, StateField } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { markWords, type Piece } from '../../../text/diff.js';
import { account } from '../../account.js';
import { button, element } from '../../dom.js';
import { clashField, type Clash } from './clashes.js';
import type { EditForm } from '../EditForm.js';

/** Shows each clash side by side above the editor, with buttons that settle it. */
export class ClashPanel {
  readonly extension: Extension;
  readonly savedText: string;
  readonly #field: StateField<readonly Clash[]>;
  readonly #panel = element('div', { class: 'clashes' });
  readonly #onSettled: () => void;
  readonly #headings: Readonly<Record<'yours' | 'saved', string>>;
  #count = 0;

  /** `onSettled` is called when the last clash has gone. */
  constructor(form: EditForm, onSettled: () => void) {
    const wholeTexts = document.querySelector<HTMLDetailsElement>('details.whole-texts');
    if (wholeTexts) wholeTexts.open = false;
    form.element.prepend(this.#panel);
    this.#onSettled = onSettled;
    const [you, other] = [
      account ?? form.fields.author,
      wholeTexts?.querySelector<HTMLElement>('.saved')?.dataset.author,
    ];
    this.#headings = {
      yours: you ? `Yours, as ${you}` : 'Yours',
      saved: other ? `Saved by ${other}` : 'Saved',
    };
    // The clashes of a recovered draft come without the whole texts.
    this.savedText = wholeTexts?.querySelector('.saved pre')?.textContent ?? form.savedText ?? '';
    this.#field = clashField(this.savedText);
    this.extension = [
      this.#field,
      EditorView.updateListener.of(({ docChanged, view }) => {
        if (docChanged) this.show(view);
      }),
    ];
  }

  get isSettled(): boolean {
    return this.#count === 0;
  }

  show(view: EditorView): void {
    const clashes = view.state.field(this.#field);
    if (this.#count > 0 && clashes.length === 0) this.#onSettled();
    this.#count = clashes.length;
    this.#panel.replaceChildren(...clashes.map((clash, at) => this.#card(view, clash, at + 1)));
  }

  #card(view: EditorView, clash: Clash, number: number): HTMLElement {
    const title = `Clash ${number} of ${this.#count}`;
    const keep = (label: string, lines: readonly string[]): HTMLElement =>
      button(label, () => this.#settle(view, clash, lines));
    const { before, after } = markWords(clash.saved, clash.yours);
    const shown = (lines: Piece[][]): (Node | string)[] =>
      lines.flatMap((pieces, at) => [
        at > 0 ? '\n' : '',
        ...pieces.map(({ text, marked }) => (marked ? element('mark', {}, text) : text)),
      ]);
    const side = (kind: string, heading: string, lines: Piece[][]): HTMLElement =>
      element(
        'div',
        { class: kind },
        element('h3', {}, heading),
        element('pre', { tabindex: '0' }, ...shown(lines)),
      );
    return element(
      'section',
      { class: 'clash', 'aria-label': title, tabindex: '-1' },
      element(
        'header',
        {},
        element('h2', {}, title),
        keep('Keep yours', clash.yours),
        keep('Keep saved', clash.saved),
        keep('Keep both', [...clash.yours, ...clash.saved]),
      ),
      element(
        'div',
        { class: 'sides' },
        side('yours', this.#headings.yours, after),
        side('saved', this.#headings.saved, before),
      ),
    );
  }

  #settle(view: EditorView, { from, to }: Clash, lines: readonly string[]): void {
    const changes = { from, to, insert: lines.join('\n') };
    // A side that has no lines must not leave an empty one.
    if (lines.length === 0 && to < view.state.doc.length) changes.to++;
    else if (lines.length === 0 && from > 0) changes.from--;
    view.dispatch({
      changes,
      selection: { anchor: changes.from },
      scrollIntoView: true,
      annotations: isolateHistory.of('full'),
    });
    (this.#panel.querySelector('button') ?? view).focus();
  }
}
