/** `#spring` and `#garden/roses`. */

import { hashtag } from '../../content/tags.js';
import { addInline, type Construct } from '../engine/construct.js';

const part = String.raw`[\p{L}\p{N}\p{M}]+(?:[_-]+[\p{L}\p{N}\p{M}]+)*`;

/** `#12` is an issue and `#1a2b3c` a colour. */
const numberOrColour = /^(?:\P{L}*|(?=[a-f]*\d)(?:[\da-f]{3}|[\da-f]{6}|[\da-f]{8}))$/iu;

const wholeName = new RegExp(`^${part}(?:/${part})*$`, 'u');

/** Whether a `#` before a name makes that tag. */
export function isTypeableTag(name: string): boolean {
  return wholeName.test(name) && !numberOrColour.test(name);
}

/** A tag starts a word, so `C#` and `a#b` hold none. */
export const tag: Construct = {
  inline: {
    starts: '#',
    pattern: new RegExp(String.raw`(?<=(?:^|\s)[*_~=]{0,3})#(${part}(?:/${part})*)`, 'uy'),
    read([whole, name = ''], state, silent) {
      if (silent || state.linkLevel > 0 || numberOrColour.test(name)) return false;
      addInline(state, whole, ({ page, inCode }) => {
        const node = inCode ? undefined : hashtag(name, page.budget);
        return node && [node];
      });
      state.pos += whole.length;
      return true;
    },
  },
};
