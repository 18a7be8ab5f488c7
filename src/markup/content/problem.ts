/** What is shown for something that cannot be: its source, and the reason. */

import { escapeHtml } from '../../text/escape.js';
import type { Findings } from '../findings.js';
import { writeCode, writeElement } from '../html/write.js';
import { element, textNode, type Node } from '../tree.js';

/** The HTML for a block. The reason is HTML already. */
export function writeProblem(source: string, reason: string): string {
  const code = writeCode(escapeHtml(source));
  return writeElement(
    'div',
    { class: 'broken' },
    code + writeElement('p', { class: 'error' }, reason),
  );
}

/** The same for something that may stand among words. */
export function writeInlineProblem(source: string, reason: string): string {
  const code = writeElement('code', {}, escapeHtml(source));
  const why = writeElement('span', { class: 'error' }, escapeHtml(reason));
  return writeElement('span', { class: 'broken' }, `${code} ${why}`);
}

/** The node for a block whose problem shows when it is parsed. */
export function problemNode(source: string, reason: string): Node {
  const code: Node = { kind: 'code', language: '', text: source };
  const why = element('p', [textNode(reason)], { class: 'error' });
  return element('div', [code, why], { class: 'broken' });
}

/** Notes something that another tool would run, and that is shown here as its source. */
export function noteUnsupported({ flaws }: Findings, what: string, offset: number): void {
  flaws.push({ message: `not supported: ${what}`, offset });
}
