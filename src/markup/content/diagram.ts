/** A diagram goes out as its source. The browser draws it: see `browser/diagrams/`. */

import { escapeHtml, writeElement } from '../html/write.js';
import type { Diagram } from '../tree.js';

/** The source of a diagram, marked for the script that draws it. */
export function renderDiagram({ text }: Diagram): string {
  const source = writeElement('pre', {}, writeElement('code', {}, escapeHtml(text)));
  return writeElement('figure', { class: 'diagram' }, source);
}
