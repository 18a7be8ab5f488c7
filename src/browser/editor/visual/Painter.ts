import { syntaxTree } from '@codemirror/language';
import type { EditorState, Range as Placed } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
  type WidgetType,
} from '@codemirror/view';
import { markupOf } from '../languages/markups.js';
import {
  longestDrawn,
  type Marker,
  type Range,
  type Shape,
  type Styled,
} from '../languages/shapes.js';
import { paintGrids } from '../tables/paint.js';
import { Drawing } from './Drawing.js';
import { touches } from './slabs.js';
import { Box, Label } from './widgets.js';

const hidden = Decoration.replace({});
const shownSign = Decoration.mark({ class: 'v-sign' });

/** Real elements, so that a screen reader can tell them. */
const tags = new Set(['strong', 'em', 'del', 'u', 'sup', 'sub', 'code', 'kbd', 'mark']);

/** Draws the markup that is in view as its result, except where the cursor is. It changes no text. */
export class Painter {
  decorations: DecorationSet = Decoration.none;
  /** These must stand round all others. */
  cells: DecorationSet = Decoration.none;
  /** The cursor passes over these whole. */
  markers: DecorationSet = Decoration.none;
  #found: Placed<Decoration>[] = [];
  #markers: Placed<Decoration>[] = [];
  #state: EditorState;
  #hasFocus = false;

  constructor(view: EditorView) {
    this.#state = view.state;
    this.#paint(view);
  }

  update(update: ViewUpdate): void {
    const { view, state, startState, changes } = update;
    // An input method loses its place if the elements round it are replaced.
    if (view.composing && update.docChanged) {
      this.decorations = this.decorations.map(changes);
      this.cells = this.cells.map(changes);
      this.markers = this.markers.map(changes);
    } else if (
      update.transactions.length > 0 ||
      update.viewportChanged ||
      update.focusChanged ||
      syntaxTree(state) !== syntaxTree(startState)
    ) {
      this.#paint(view);
    }
  }

  #paint({ state, viewport, hasFocus }: EditorView): void {
    [this.#state, this.#hasFocus, this.#found, this.#markers] = [state, hasFocus, [], []];
    const isDrawn = state.doc.length <= longestDrawn;
    const shapes = isDrawn ? markupOf(state).reader.shapes(state, viewport) : [];
    for (const shape of shapes) this.#add(shape);
    const grids = paintGrids(state, viewport);
    this.decorations = Decoration.set([...this.#found, ...this.#markers, ...grids.signs], true);
    this.markers = Decoration.set(this.#markers, true);
    this.cells = Decoration.set(grids.cells, true);
  }

  #add(shape: Shape): void {
    const { from, to } = shape;
    switch (shape.kind) {
      case 'span': {
        const { look, inner } = shape;
        const mark = Decoration.mark(tags.has(look) ? { tagName: look } : { class: `v-${look}` });
        if (inner.from < inner.to) this.#found.push(mark.range(inner.from, inner.to));
        const isOpen = this.#isAtCursor(shape);
        this.#sign({ from, to: inner.from }, isOpen);
        this.#sign({ from: inner.to, to }, isOpen);
        return;
      }
      case 'sign':
        this.#sign(shape, this.#holdsCursor(shape), new Label(shape.text, shape.look ?? 'plain'));
        return;
      case 'drawn':
        this.#sign(
          shape,
          this.#holdsCursor(shape),
          new Drawing(this.#state.sliceDoc(from, to), false),
        );
        return;
      case 'line':
        this.#line(shape);
        return;
      case 'item':
        this.#item(shape);
    }
  }

  #line(shape: Styled): void {
    const { look, signs = [], label, owner = shape } = shape;
    const level = /^h(\d)$/.exec(look)?.[1];
    const role = level ? { attributes: { role: 'heading', 'aria-level': level } } : {};
    const isOpen = this.#isAtCursor(owner);
    const classes = look.replace(/(?<=^| )(?!alert-)/g, 'v-') + (isOpen ? ' v-open' : '');
    this.#found.push(Decoration.line({ class: classes, ...role }).range(shape.from));
    for (const [at, sign] of signs.entries()) {
      this.#sign(sign, isOpen, label && at === 0 ? new Label(label, 'label') : undefined);
    }
  }

  #item({ from, to, depth, number, box }: Marker): void {
    const line = Decoration.line({ class: 'v-item', attributes: { style: `--depth: ${depth}` } });
    this.#found.push(line.range(this.#state.doc.lineAt(from).from));
    const bullet = number === undefined ? (depth % 2 === 1 ? '•' : '◦') : `${number}.`;
    const widget = box ? new Box(box.isDone) : new Label(bullet, 'marker');
    this.#markers.push(Decoration.replace({ widget }).range(from, to));
  }

  #sign({ from, to }: Range, isOpen: boolean, widget?: WidgetType): void {
    if (from >= to) return;
    // Only a field of the state may hide a line's end.
    const isShown = isOpen || this.#state.doc.lineAt(from).to < to;
    const closed = widget ? Decoration.replace({ widget }) : hidden;
    this.#found.push((isShown ? shownSign : closed).range(from, to));
  }

  #isAtCursor(range: Range): boolean {
    return this.#hasFocus && touches(this.#state, range);
  }

  /** A picture that has just been put in has the cursor at its edge, and must show. */
  #holdsCursor({ from, to }: Range): boolean {
    return this.#isAtCursor({ from: from + 1, to: to - 1 });
  }
}
