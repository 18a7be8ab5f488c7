import { acceptCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, insertNewline } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import type { Extension } from '@codemirror/state';
import {
  dropCursor,
  EditorView,
  highlightSpecialChars,
  keymap,
  placeholder,
} from '@codemirror/view';
import { insert } from './changes.js';
import { continueList, indentCode, indentItems } from './lists.js';
import { theme } from '../theme.js';

/** How typing behaves. Outside lists, tables and code, and anywhere after Escape, Tab leaves the text. */
export const textEditing: Extension = [
  theme,
  history(),
  search({ top: true }),
  dropCursor(),
  highlightSpecialChars(),
  placeholder('Write here. Type / for a table, a list or a picture, and [[ to link to a page.'),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({
    'aria-label': 'Text',
    'aria-description': 'In a list, a table or code, press Escape before Tab to leave the text.',
    tabindex: '0',
    spellcheck: 'true',
    autocapitalize: 'sentences',
  }),
  EditorView.domEventHandlers({
    beforeinput: typeOverSelection,
  }),
  keymap.of([
    {
      key: 'Tab',
      run: (view) => acceptCompletion(view) || indentItems(view, 1) || indentCode(view),
      shift: (view) => indentItems(view, -1),
    },
    // CodeMirror's own Enter would indent, and strip spaces that both markups give a meaning.
    {
      key: 'Enter',
      run: (view) => continueList(view) || insertNewline(view),
      shift: insertNewline,
    },
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
  ]),
];

/**
 * Left to itself, Chrome carries the colour of the replaced text over in a `style` attribute,
 * which the content security policy refuses with an error.
 */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
  insert(view, data);
  return true;
}
