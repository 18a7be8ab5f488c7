// `[a](b c)` may be a link to the page `b c`: see `engine/destinations.ts`. But where `[a]` is defined,
// CommonMark has a meaning for it already: a link by reference, and then words in parentheses.

import type { Construct } from '../engine/construct.js';
import { spacedName } from '../engine/destinations.js';

/** A defined label before words in parentheses. */
export const spacedLink: Construct = {
  inline: {
    starts: '[',
    pattern: new RegExp(String.raw`\[([^[\]\n]+)\](?=\(${spacedName.source})`, 'y'),
    read([whole, label = ''], state, silent) {
      const { md, env, pos, posMax, src } = state;
      const isDefined = env.references?.[md.utils.normalizeReference(label)] !== undefined;
      const isSized = /^\(\S+ +=\d*%?x/.test(
        src.slice(pos + whole.length, pos + whole.length + 250),
      );
      if (silent || !isDefined || isSized || pos + whole.length === posMax) return false;
      state.posMax = pos + whole.length;
      md.inline.tokenize(state);
      state.posMax = posMax;
      return true;
    },
  },
};
