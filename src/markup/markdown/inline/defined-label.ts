// `[a](b c)` may be a link to the page `b c`: see `engine/destinations.ts`. But where `[a]` is defined,
// it is a link by reference, and then words in parentheses. Likewise `[a][^1]` is a link and a footnote.

import type { Construct } from '../engine/construct.js';
import { spacedName } from '../engine/destinations.js';

const sized = String.raw`\S{1,200} +=\d*%?x`;
const follower = String.raw`\((?!${sized})${spacedName.source}|\[\^`;

/** A link by reference that must not be read together with what follows it. */
export const definedLabel: Construct = {
  inline: {
    starts: '[',
    pattern: new RegExp(String.raw`\[([^[\]]{1,999})\](?=${follower})`, 'y'),
    read([whole, label = ''], state, silent) {
      const { md, env, pos, posMax } = state;
      const isDefined = env.references?.[md.utils.normalizeReference(label)] !== undefined;
      if (silent || !isDefined || pos + whole.length === posMax) return false;
      state.posMax = pos + whole.length;
      md.inline.tokenize(state);
      state.posMax = posMax;
      return true;
    },
  },
};
