import { StateField, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { markers, middleOf } from '../../../text/merge.js';

/** A stretch of the text where two edits disagree, from its first marker to its last. */
export interface Clash {
  readonly from: number;
  /** Where the marker between the two sides starts. */
  readonly middle: number;
  readonly to: number;
  readonly yours: readonly string[];
  readonly saved: readonly string[];
}

/** The clashes that are still in the text, which it also colours. */
export function clashField(savedText: string): StateField<readonly Clash[]> {
  return StateField.define<readonly Clash[]>({
    create: ({ doc }) => clashesIn(doc, savedText),
    update: (old, { docChanged, newDoc }) => (docChanged ? clashesIn(newDoc, savedText) : old),
    provide: colours,
  });
}

function clashesIn(doc: Text, savedText: string): Clash[] {
  const clashes: Clash[] = [];
  let open: { from: number; lines: string[] } | undefined;
  let from = 0;
  for (const line of doc.iterLines()) {
    if (line === markers.open) open = { from, lines: [] };
    else if (line !== markers.close) open?.lines.push(line);
    else if (open) {
      const at = middleOf(open.lines, savedText);
      const [yours, saved] = [open.lines.slice(0, at), open.lines.slice(at + 1)];
      const middle = open.from + [markers.open, ...yours, ''].join('\n').length;
      if (at >= 0) clashes.push({ from: open.from, middle, to: from + line.length, yours, saved });
      open = undefined;
    }
    from += line.length + 1;
  }
  return clashes;
}

function colours(field: StateField<readonly Clash[]>): Extension {
  const yours = Decoration.line({ class: 'cm-yours' });
  const saved = Decoration.line({ class: 'cm-saved' });
  return EditorView.decorations.compute([field], (state) => {
    const lines = state.field(field).flatMap(({ from, middle, to }) => {
      const ranges = [];
      for (let at = from; at < to; at = state.doc.lineAt(at).to + 1) {
        ranges.push((at < middle ? yours : saved).range(at));
      }
      return ranges;
    });
    return Decoration.set(lines);
  });
}
