/** `> [!tip] Why`, as GitHub and Obsidian write a callout. A `-` or `+` after the type folds it. */

import { foldOf } from '../../content/callout.js';
import type { Construct } from '../engine/construct.js';
import { addCalloutTitle, enterCallout } from './callouts.js';

/** A quote whose first line starts with a type. */
export const quotedCallout: Construct = {
  block: {
    starts: '[',
    pattern: /^\[!([\p{L}\p{N}_-]{1,40})(?:\|[^\]]{0,100})?\](?![(:[])([-+]?)(.*)$/u,
    read([, type = '', sign, title], at) {
      const { state, line, silent } = at;
      const quote = state.tokens.at(-1);
      if (silent || quote?.type !== 'blockquote_open') return false;
      quote.meta = { step: enterCallout(type, foldOf(sign)) };
      addCalloutTitle(at, title?.trim());
      state.line = line + 1;
      // A lazy line would have gone on with this one's paragraph, so it belongs to the callout.
      if (state.line < at.endLine && state.sCount[state.line] === -1) state.sCount[state.line] = 0;
      return true;
    },
  },
};
