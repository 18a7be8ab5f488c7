/** `:tada:`, by the names that GitHub knows; and the icons of Material for MkDocs. */

import { createRequire } from 'node:module';

import type { Text } from '../../tree.js';
import { addInline, type Construct } from '../engine/construct.js';

/** Sets of thousands of drawings, which we do not carry. */
const iconSet =
  /^(?:material|octicons|fontawesome-(?:brands|solid|regular)|simple)-(.+?)(?:-\d\d)?$/;

/** The icons that say something which the words beside them do not. */
const signs = new Map(
  Object.entries({
    check: '✓',
    'check-all': '✓✓',
    'check-circle': '✓',
    close: '✗',
    x: '✗',
    'arrow-right': '→',
    'arrow-left': '←',
    'arrow-up': '↑',
    'arrow-down': '↓',
    'dots-horizontal': '…',
    plus: '+',
    'plus-circle': '⊕',
    minus: '−',
    alert: '⚠',
    heart: '♥',
    'heart-fill': '♥',
    star: '★',
  }),
);

/** The plugin would search all text for each of its 1,900 names, so we take only its table. */
let emojis: Readonly<Record<string, string>> | undefined;

/** Codes between colons that no word or number touches, so `12:30:45` and `std::thread::id` hold none. */
export const emoji: Construct = {
  inline: {
    starts: ':',
    pattern: /(?<![A-Za-z\d:])(?::[a-z\d_+-]{1,60}:)+(?![A-Za-z\d:])/y,
    read([whole], state, silent) {
      const isAlone = /^\[?$/.test(state.src.charAt(state.pos - 1)) && isClosedAfter(whole, state);
      const nodes = whole.match(/:[^:]+:/g)?.map((code) => symbolFor(code, isAlone)) ?? [];
      if (silent || nodes.every(({ text, code }) => text === code)) return false;
      addInline(state, whole, ({ inCode }) => (inCode ? undefined : nodes));
      state.pos += whole.length;
      return true;
    },
  },
};

function isClosedAfter(code: string, { src, pos }: { src: string; pos: number }): boolean {
  return /^\]?$/.test(src.charAt(pos + code.length));
}

/** Any other icon is an ornament and is left out, unless it is all that its link or cell holds. */
function symbolFor(code: string, isAlone: boolean): Text {
  const name = code.slice(1, -1);
  const icon = iconSet.exec(name)?.[1];
  if (icon !== undefined) {
    return {
      kind: 'text',
      text: signs.get(icon) ?? (isAlone ? icon.replaceAll('-', ' ') : ''),
      code,
    };
  }
  const require = createRequire(import.meta.url);
  emojis ??= (require('markdown-it-emoji/lib/data/full.mjs') as { default: typeof emojis }).default;
  const known = emojis && Object.hasOwn(emojis, name) ? emojis[name] : undefined;
  return { kind: 'text', text: known ?? code, code };
}
