/** A diagram goes out as its source. The browser draws it: see `browser/content/diagrams.ts`. */

import { escapeHtml } from '../../text/escape.js';
import { writeCode, writeElement } from '../html/write.js';
import type { Diagram } from '../tree.js';

/** The source of a diagram, marked for the script that draws it. */
export function renderDiagram({ text }: Diagram): string {
  return writeElement('figure', { class: 'diagram' }, writeCode(escapeHtml(text)));
}
