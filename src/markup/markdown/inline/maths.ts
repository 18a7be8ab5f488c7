/** `$x^2$`, ``$`x^2`$`` and `$$x^2$$` among words. */

import { leaf, type Construct } from '../engine/construct.js';

const displayed = String.raw`(?<!\$)\$\$((?:[^$\x60]|\$(?!\$))+)\$\$(?!\$)`;
const quoted = String.raw`\$\x60([^\x60]+)\x60\$`;

// As in pandoc, the dollars touch the formula and no digit follows, so `$5 and $10` is text. Nor may a
// word touch them from outside, which leaves `$HOME/$USER` alone, though `$n$th` is maths.
const inside = String.raw`(?![\s$]|[,.;:!?)]+\s)((?:[^$\\\x60]|\\[^])+)(?<!\s)`;
const after = String.raw`(?![\w{$])|(?<=[\w}]\$)(?=(?:th|st|nd|rd|s)\b)`;
const plain = String.raw`(?<![A-Za-z\d$])\$${inside}\$(?:${after})`;

/** Azure DevOps allows `$ a + b = c $`. That needs a sign of TeX, and no words that could be a sentence. */
const padded = String.raw`(?<![^\s(])\$ (?=[^$\n]*[\\^_=])(?![^$\n]*\b(?<!\\)[a-z]{3,} )([^$\n\x60]{1,500}) \$(?![^\s,.;:)])`;

/** `$(a).$(b)` and `$.a,$.b` are a shell's or a script's, and `$5-$` is a price. */
const looksLikeCode = /^[.'"]|[(.,;/='"-]$/;

/** A formula. */
export const maths: Construct = {
  inline: {
    starts: '$',
    pattern: new RegExp(`${displayed}|${quoted}|${plain}|${padded}`, 'y'),
    read(match, state, silent) {
      const [whole, shown, inQuotes, bare, spaced] = match;
      const text = (shown ?? inQuotes ?? bare ?? spaced ?? '').trim();
      const next = state.src.charAt(state.pos + whole.length);
      const isCode = bare !== undefined && /[^\s,.;:!?)]/.test(next) && looksLikeCode.test(text);
      if (text === '' || isCode) return false;
      const node = { kind: 'maths', text, isDisplayed: shown !== undefined } as const;
      return leaf((_, { inCode }) => (inCode ? undefined : [node]))(match, state, silent);
    },
  },
};
