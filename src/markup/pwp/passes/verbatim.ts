/** `{{code:js}}`, `{{math}}` and `{{diagram}}`, whose text no rule touches up to `{{/code}}` and its like. */

import type { Findings } from '../../findings.js';
import { element, textNode, type Node } from '../../tree.js';

/** Gives the name, and for code perhaps a language. */
export const verbatimOpener = /\{\{(code|math|diagram)(?::\s?([\w+#.-]{0,30}))?\}\}/;

/** What ends the text that was opened by this name. */
export function verbatimCloser(name: string): string {
  return `{{/${name}}}`;
}

/** The node for a text with its opener and closer. It is a block if the opener ends its line. */
export function verbatimNode(typed: string, findings: Findings): Node {
  const [opener = '', name = '', language = ''] = verbatimOpener.exec(typed) ?? [];
  const inside = typed.slice(opener.length, -verbatimCloser(name).length);
  const firstLine = /^[ \t]*\n/.exec(inside)?.[0];
  const text = inside.slice(firstLine?.length);
  if (name === 'math') return { kind: 'maths', text: text.trim(), isDisplayed: !!firstLine };
  if (name === 'code' && !firstLine) return element('code', [textNode(text)]);
  findings.hasLooseBlocks = true;
  return name === 'code' ? { kind: 'code', language, text } : { kind: 'diagram', text };
}
