import type { CompletionSource } from '@codemirror/autocomplete';
import { isInCode } from '../languages/markups.js';

/** Each with its command. */
const blocks = Object.entries({
  Heading: 'heading2',
  Subheading: 'heading3',
  'Large heading': 'heading1',
  'Bulleted list': 'bullets',
  'Numbered list': 'numbers',
  'Task list': 'tasks',
  Table: 'table',
  'Picture or file': 'upload',
  'Link to a page': 'link',
  Quote: 'quote',
  Callout: 'callout',
  Code: 'code',
  Formula: 'formula',
  Diagram: 'diagram',
  Divider: 'rule',
  'Contents list': 'contents',
});

/** A slash on an empty line offers the blocks. */
export function slashMenu(run: (command: string) => void): CompletionSource {
  return ({ state, pos }) => {
    const line = state.doc.lineAt(pos);
    const typed = pos === line.to ? /^\/([a-z][a-z ]{0,20})?$/i.exec(line.text) : null;
    if (!typed || isInCode(state)) return null;
    const start = new RegExp(`\\b${typed[1] ?? ''}`, 'i');
    const found = blocks.filter(([label]) => start.test(label));
    return {
      from: line.from + 1,
      filter: false,
      options: found.map(([label, command]) => ({
        label,
        apply(view) {
          const { from, to } = view.state.doc.lineAt(view.state.selection.main.head);
          view.dispatch({ changes: { from, to } });
          run(command);
        },
      })),
    };
  };
}
