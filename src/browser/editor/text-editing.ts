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
import { continueList, insert, linkSelection } from './formatting.js';
import type { Markup } from './markups.js';
import { theme } from './theme.js';

/** How typing behaves. Tab is left to the browser, so that the keyboard can leave the editor. */
export function textEditing(markup: () => Markup): Extension {
  return [
    theme,
    history(),
    search({ top: true }),
    dropCursor(),
    highlightSpecialChars(),
    placeholder('Write here. Type [[ to link to a page.'),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({
      'aria-label': 'Text',
      tabindex: '0',
      spellcheck: 'true',
      autocapitalize: 'sentences',
    }),
    EditorView.domEventHandlers({
      beforeinput: typeOverSelection,
      paste: ({ clipboardData }, view) =>
        linkSelection(view, markup(), clipboardData?.getData('text/plain') ?? ''),
    }),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      // CodeMirror's own Enter would indent, and strip spaces that both markups give a meaning.
      {
        key: 'Enter',
        run: (view) => continueList(view, markup()) || insertNewline(view),
        shift: insertNewline,
      },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
    ]),
  ];
}

/**
 * Left to itself, Chrome carries the colour of the replaced text over in a `style` attribute,
 * which the content security policy refuses with an error.
 */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
  insert(view, data);
  return true;
}
