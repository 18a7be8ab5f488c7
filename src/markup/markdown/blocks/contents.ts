/** `[TOC]` on a line of its own. `[[_TOC_]]` is among the wiki links, and `[[!toc]]` the directives. */

import { generated } from '../../content/generated.js';
import { addBlock, type Construct } from '../engine/construct.js';

/** The contents list, where it stands. */
export const contents: Construct = {
  block: {
    starts: '[',
    pattern: /^\[(?:TOC|toc)\]$/,
    read([typed], at) {
      if (at.silent) return true;
      addBlock(at, ({ siblings, page }) =>
        siblings.push(generated('contents', typed, page.findings)),
      );
      at.state.line = at.line + 1;
      return true;
    },
  },
};
