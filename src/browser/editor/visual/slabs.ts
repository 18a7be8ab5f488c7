// What takes the place of whole lines must be known before the view is laid out, and so for the whole text.
import { syntaxTree } from '@codemirror/language';
import { StateField, type EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { markupOf } from '../languages/markups.js';
import { longestDrawn, type Range, type Slab } from '../languages/shapes.js';
import { Drawing } from './Drawing.js';

/** The tables, and the formulas and diagrams that have lines of their own. */
export const slabs: StateField<readonly Slab[]> = StateField.define<readonly Slab[]>({
  create: slabsIn,
  update(old, { docChanged, reconfigured, state, startState }) {
    const isStale = docChanged || reconfigured || syntaxTree(state) !== syntaxTree(startState);
    return isStale ? slabsIn(state) : old;
  },
});

/** Draws those formulas and diagrams, and hides the line under each Markdown table's head. */
export const drawSlabs: Extension = EditorView.decorations.compute(
  [slabs, 'selection'],
  (state) => {
    const ranges = state.field(slabs).flatMap((slab) => {
      const range = slab.kind === 'table' ? ruleOf(state, slab) : slab;
      if (!range || touches(state, range)) return [];
      const widget =
        slab.kind === 'drawn'
          ? { widget: new Drawing(state.sliceDoc(slab.from, slab.to), true) }
          : {};
      return Decoration.replace({ block: true, ...widget }).range(range.from, range.to);
    });
    return Decoration.set(ranges);
  },
);

/** The line of hyphens in a Markdown table. */
export function ruleOf(state: EditorState, table: Range): Range | undefined {
  const { to } = state.doc.lineAt(table.from);
  return markupOf(state).format === 'md' && to < table.to ? state.doc.lineAt(to + 1) : undefined;
}

/** Whether the cursor, or an end of the selection, is in a range or at its edge. */
export function touches({ selection: { main } }: EditorState, { from, to }: Range): boolean {
  return [main.anchor, main.head].some((at) => from <= at && at <= to);
}

function slabsIn(state: EditorState): Slab[] {
  return state.doc.length > longestDrawn ? [] : markupOf(state).reader.slabs(state);
}
