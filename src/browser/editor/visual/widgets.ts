import { EditorView, WidgetType } from '@codemirror/view';
import { element } from '../../dom.js';
import { markupOf, shapesAt } from '../languages/markups.js';

/** A few words or a sign, in the place of markup. */
export class Label extends WidgetType {
  readonly text: string;
  readonly look: string;

  constructor(text: string, look: string) {
    super();
    this.text = text;
    this.look = look;
  }

  override eq({ text, look }: Label): boolean {
    return text === this.text && look === this.look;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    return element(
      'span',
      { class: `v-${this.look}` },
      this.look === 'break' ? element('br') : this.text,
    );
  }
}

/** A task's box, which a click ticks. */
export class Box extends WidgetType {
  readonly isDone: boolean;

  constructor(isDone: boolean) {
    super();
    this.isDone = isDone;
  }

  override eq({ isDone }: Box): boolean {
    return isDone === this.isDone;
  }

  toDOM(view: EditorView): HTMLElement {
    const box = element('input', { type: 'checkbox', tabindex: '-1', 'aria-label': 'Done' });
    const holder = element(
      'span',
      { class: 'v-marker' },
      Object.assign(box, { checked: this.isDone }),
    );
    box.addEventListener('mousedown', (event) => event.preventDefault());
    box.addEventListener('change', () => toggleTask(view, view.posAtDOM(holder)));
    return holder;
  }
}

/** Ticks the task on a line, or takes its tick away. */
export function toggleTask(view: EditorView, at?: number): boolean {
  const box = shapesAt(view.state, at).find((shape) => shape.kind === 'item')?.box;
  if (!box) return false;
  const [open, done] = markupOf(view.state).boxes;
  const changes = { from: box.from, to: box.to, insert: box.isDone ? open : done };
  view.dispatch({ changes, effects: EditorView.announce.of(box.isDone ? 'To do' : 'Done') });
  return true;
}
