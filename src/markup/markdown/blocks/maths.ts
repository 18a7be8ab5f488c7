/** A formula from a line that starts with `$$` to one that ends so. Its lines may look like other blocks. */

import { addBlock, type Construct, type Line } from '../engine/construct.js';
import { linesAfter, startOf } from '../engine/lines.js';
import { chargeForScan } from '../engine/meter.js';
import { mathsBlock } from './fence.js';

/** A displayed formula of several lines. One of a single line is read among the words. */
export const displayedMaths: Construct = {
  block: {
    starts: '$',
    pattern: /^\$\$(?!\$)(?!.*\$\$)(.*)$/,
    read([, first = ''], at) {
      if (at.silent && closesFormula(at)) return false;
      const lines = [first];
      for (const [line, text] of linesAfter(at)) {
        // Words that merely start with `$$` end with their paragraph.
        if ((text === '' && first !== '') || /^(?:```|~~~|#{1,6} )/.test(text)) return false;
        const closer = text.indexOf('$$');
        if (closer >= 0 && closer < text.length - 2) return false;
        lines.push(closer < 0 ? text : text.slice(0, closer));
        if (closer < 0) continue;
        if (at.silent) return true;
        addBlock(at, ({ siblings }) => siblings.push(mathsBlock(lines.join('\n'))));
        at.state.line = line + 1;
        return true;
      }
      return false;
    },
  },
};

/** Whether the paragraph that a line would interrupt has a formula open. */
function closesFormula({ state, line }: Line): boolean {
  if (state.parentType !== 'paragraph') return false;
  const before = state.src.slice(startOf(state, state.line), startOf(state, line));
  chargeForScan(state.env, before.length);
  return before.split('$$').length % 2 === 0;
}
