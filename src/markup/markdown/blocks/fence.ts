/** Fenced code, and the languages that make a fence something else. */

import { noteUnsupported } from '../../content/problem.js';
import { element, textNode, type Node } from '../../tree.js';
import { addBlock, type Construct, type Line, type Step } from '../engine/construct.js';
import { libraryRule, startOf } from '../engine/lines.js';

const drawn = new Map<string, (text: string) => Node>([
  ['math', mathsBlock],
  ['mermaid', (text) => ({ kind: 'diagram', text })],
]);

/** Other tools run these, and show the result. */
const unsupported = new Set(
  `base dataview dataviewjs diagram foam-query kroki plantuml puml query query-table tasks`.split(
    ' ',
  ),
);

/** The first word, also in `{.js}`, `{r}` and `js,linenos`. */
const language = /^[\s{.]*([^\s,{}]*)/;
const title = /\btitle="([^"]+)"/;

/** CommonMark's fence, whose token gets a step of ours. */
export const fence: Construct = {
  plugin(md) {
    const readFence = libraryRule(md, 'fence');
    const rule: typeof readFence = (state, line, endLine, silent) => {
      if (!readFence(state, line, endLine, silent)) return false;
      const token = silent ? undefined : state.tokens.at(-1);
      if (token) token.meta = { step: stepFor(token.info, token.content, startOf(state, line)) };
      return true;
    };
    md.block.ruler.at('fence', rule, { alt: ['paragraph', 'reference', 'blockquote', 'list'] });
  },
};

/** Whether the text of a block with this name is in a language other than Markdown. */
export function isVerbatim(name: string): boolean {
  return drawn.has(name.toLowerCase()) || unsupported.has(name.toLowerCase());
}

/** Makes the token for such a block. */
export function addFenced(at: Line, name: string, text: string): void {
  addBlock(at, stepFor(name, text, startOf(at.state, at.line)));
}

/** A formula that is a block of its own. */
export function mathsBlock(text: string): Node {
  return element('p', [{ kind: 'maths', text: text.trim(), isDisplayed: true }]);
}

function stepFor(info: string, text: string, offset: number): Step {
  return ({ siblings, page }) => {
    const name = language.exec(info)?.[1]?.toLowerCase() ?? '';
    if (unsupported.has(name)) {
      noteUnsupported(page.findings, `a ${name} block`, page.source.origin(offset));
    }
    const node = drawn.get(name)?.(text) ?? { kind: 'code', language: name, text };
    const caption = title.exec(info)?.[1];
    const captioned = (words: string): Node =>
      element('figure', [element('figcaption', [textNode(words)]), node], { class: 'listing' });
    siblings.push(caption === undefined ? node : captioned(caption));
  };
}
