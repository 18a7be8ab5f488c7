/** `^[A footnote, written where it is referred to.]` */

import type { Construct, Open } from '../engine/construct.js';
import { budgetOf } from '../engine/meter.js';

const openNote: Open = ({ footnotes }, siblings) => {
  const label = footnotes.freshLabel;
  siblings.push(footnotes.refer(label));
  return footnotes.define(label);
};

/** pandoc's and Obsidian's inline footnote. The start of a pattern, such as `^[a-z]`, is none. */
export const inlineNote: Construct = {
  inline: {
    starts: '^',
    pattern: /\^(?=\[(?!\]|\^|[^\s[\]]{0,40}(?:\w-\w|\\)[^\s[\]]{0,40}\]))/y,
    read(_match, state, silent) {
      const { md, pos, posMax } = state;
      const end = silent || state.linkLevel > 0 ? -1 : md.helpers.parseLinkLabel(state, pos + 1);
      if (end < 0 || /[([]/.test(state.src.charAt(end + 1)) || state.level > 10) return false;

      budgetOf(state.env).spend('anchor', 2);
      state.push('construct_open', '', 1).meta = { open: openNote };
      [state.pos, state.posMax] = [pos + 2, end];
      md.inline.tokenize(state);
      [state.pos, state.posMax] = [end + 1, posMax];
      state.push('construct_close', '', -1);
      return true;
    },
  },
};
