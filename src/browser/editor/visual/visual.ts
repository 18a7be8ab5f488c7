// The visual mode. The text remains the document, and is only drawn otherwise.
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, ViewPlugin } from '@codemirror/view';
import { gridKeys } from '../tables/keys.js';
import { tablePanel } from '../tables/panel.js';
import { cursor } from './cursor.js';
import { erasing } from './erasing.js';
import { Painter } from './Painter.js';
import { paragraphs } from './paragraphs.js';
import { drawSlabs, slabs } from './slabs.js';
import { toggleTask } from './widgets.js';

const painter = ViewPlugin.fromClass(Painter, { decorations: ({ decorations }) => decorations });

/** All that the visual mode adds. */
export const visual: Extension = [
  slabs,
  drawSlabs,
  painter,
  EditorView.outerDecorations.of((view) => view.plugin(painter)?.cells ?? Decoration.none),
  EditorView.atomicRanges.of((view) => view.plugin(painter)?.markers ?? Decoration.none),
  EditorView.editorAttributes.of({ class: 'visual' }),
  EditorView.domEventObservers({
    // What was only shifted while the input method worked is now drawn anew.
    compositionend: (_event, view) => void setTimeout(() => view.dispatch({}), 50),
  }),
  gridKeys,
  tablePanel,
  paragraphs,
  erasing,
  cursor,
  keymap.of([{ key: 'Mod-Enter', run: (view) => toggleTask(view) }]),
];
