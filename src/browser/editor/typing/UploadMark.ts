import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType } from '@codemirror/view';
import { element } from '../../dom.js';
import { gapsAround } from './formatting.js';

const moved = StateEffect.define<{ mark: UploadMark; to: number | undefined }>();

/**
 * Holds the place for an upload's link, or for what is being pasted, while the user types on. It is no part of the text, so it
 * cannot get into a draft or a save.
 */
export class UploadMark extends WidgetType {
  /** Where each mark stands. */
  static readonly places = StateField.define<ReadonlyMap<UploadMark, number>>({
    create: () => new Map(),
    update(old, { changes, effects }) {
      const places = new Map([...old].map(([mark, at]) => [mark, changes.mapPos(at)]));
      for (const { value } of effects.filter((effect) => effect.is(moved))) {
        if (value.to === undefined) places.delete(value.mark);
        else places.set(value.mark, value.to);
      }
      return places;
    },
    provide: (field) =>
      EditorView.decorations.from(field, (places) =>
        Decoration.set(
          [...places].map(([widget, at]) => Decoration.widget({ widget, side: -1 }).range(at)),
          true,
        ),
      ),
  });

  readonly #label: string;

  constructor(label: string) {
    super();
    this.#label = label;
  }

  toDOM(): HTMLElement {
    return element('span', { class: 'cm-uploading' }, this.#label);
  }

  place(view: EditorView, at: number): void {
    view.dispatch({ effects: moved.of({ mark: this, to: at }) });
  }

  /** Takes the mark away, and leaves text where it stood. Blocks get empty lines round them. */
  replace(view: EditorView, text: string): void {
    const from = view.state.field(UploadMark.places).get(this);
    if (from === undefined) return;
    const isBlock = /\n|^(?:[#=*>:;-]+ |\d+\. |\|)/.test(text);
    const [lead, trail] = isBlock ? gapsAround(view.state, from) : ['', ''];
    const changes = view.state.changes({ from, insert: lead + text + trail });
    view.dispatch({
      changes,
      selection: view.state.selection.map(changes, 1),
      effects: moved.of({ mark: this, to: undefined }),
      scrollIntoView: view.state.selection.main.head === from,
    });
  }
}
