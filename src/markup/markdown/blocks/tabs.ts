/** `=== "Linux"` with an indented body, as MkDocs writes a tab. For Wiki.js's tabs, see `marks.ts`. */

import { isTabSet, tab, tabSet } from '../../content/tabs.js';
import { element, type Parent } from '../../tree.js';
import { addBlock, closeBlock, type Construct, type Step } from '../engine/construct.js';
import { addTitle, readIndentedBody } from '../engine/lines.js';

/** A tab joins those before it, unless a `!` starts a new set. */
export const tabs: Construct = {
  block: {
    starts: '=',
    pattern: /^===([+!]{0,2}) +"(.+)"$/,
    read([, signs = '', label = ''], at) {
      if (at.silent) return true;
      const enter: Step = (tree) => {
        const last = tree.siblings.at(-1);
        const set = isTabSet(last) && !signs.includes('!') ? last : tabSet();
        if (set !== last) tree.siblings.push(set);
        const section = tab(element('p'));
        set.children.push(section);
        tree.enter(section);
      };
      addBlock(at, enter, 1);
      addTitle(at, label, ({ siblings }) => siblings[0] as Parent);
      readIndentedBody(at);
      closeBlock(at);
      return true;
    },
  },
};
