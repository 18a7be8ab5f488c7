/** `##Care`, which Azure DevOps, ikiwiki and older GitHub wikis take for a heading. `#care` is a tag. */

import { heading } from '../../tree.js';
import type { Construct } from '../engine/construct.js';
import { addTitle, startOf } from '../engine/lines.js';

/** A heading of the second level or lower, without its space. */
export const tightHeading: Construct = {
  block: {
    starts: '#',
    pattern: /^(#{2,6})([\p{L}\p{N}*_[].*)$/u,
    read([, signs = '', text = ''], at) {
      if (at.silent) return true;
      const start = startOf(at.state, at.line);
      addTitle(at, text.replace(/(?<=[^#])#{2,6}$/, ''), ({ siblings, page }) => {
        page.budget.spend('anchor');
        const node = heading(signs.length);
        node.offset = page.source.origin(start);
        siblings.push(node);
        return node;
      });
      at.state.line = at.line + 1;
      return true;
    },
  },
};
