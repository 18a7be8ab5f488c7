import type { Extension } from '@codemirror/state';
import { showPanel, type EditorView, type Panel } from '@codemirror/view';
import { button, element } from '../../dom.js';
import { slabs } from '../visual/slabs.js';
import { tableCommands } from './commands.js';
import { Grid } from './Grid.js';

/** The buttons for rows and columns, under the text, while the cursor is in a table. */
export const tablePanel: Extension = showPanel.compute([slabs, 'selection'], (state) =>
  Grid.spot(state) ? panel : null,
);

function panel(view: EditorView): Panel {
  const buttons = Object.entries(tableCommands).map(([label, run]) =>
    button(label, () => {
      const spot = Grid.spot(view.state);
      if (spot) run(view, spot);
      view.focus();
    }),
  );
  return {
    dom: element(
      'div',
      { class: 'v-table-tools', role: 'group', 'aria-label': 'Table' },
      ...buttons,
    ),
  };
}
