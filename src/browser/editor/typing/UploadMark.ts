import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType } from '@codemirror/view';
import { element } from '../../dom.js';
import { markupOf } from '../languages/markups.js';
import { forCell } from '../tables/commands.js';
import { Grid } from '../tables/Grid.js';
import { gapsAround } from './changes.js';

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
    const { state } = view;
    const line = state.doc.lineAt(from);
    const { item } = markupOf(state);
    let change = { from, to: from, insert: text };
    if (Grid.at(state, from)) {
      change.insert = forCell(view, text);
    } else if (item.exec(line.text)?.[0] === line.text && item.test(text)) {
      // A list takes the place of the empty item that it is pasted into.
      change = { from: line.from, to: line.to, insert: text };
    } else if (/\n|^(?:[#=*>:;-]+ |\d+\. |\|)/.test(text)) {
      change.insert = gapsAround(state, from).join(text);
    }
    const changes = state.changes(change);
    view.dispatch({
      changes,
      selection: view.state.selection.map(changes, 1),
      effects: moved.of({ mark: this, to: undefined }),
      scrollIntoView: view.state.selection.main.head === from,
    });
  }
}
