/** `++ctrl+alt+del++`, as Material for MkDocs writes keys. */

import { element, textNode } from '../../tree.js';
import { leaf, type Construct } from '../engine/construct.js';

/** Other tools write `++inserted++`, so a single word must be the name of a key. */
const named = `ctrl|control|alt|option|shift|cmd|command|meta|win|windows|fn|enter|return|esc|escape|tab|space|backspace|del|delete|home|end|page-up|page-down|(?:arrow-)?(?:up|down|left|right)|slash|comma|period`;
const key = String.raw`(?:${named}|f\d\d?|[a-z\d])`;

/** Keys that are pressed together. */
export const keys: Construct = {
  inline: {
    starts: '+',
    pattern: new RegExp(
      String.raw`(?<![\w+])\+\+(${key}(?:\+[a-z\d-]{1,20}){0,4})\+\+(?![\w+])`,
      'y',
    ),
    read: leaf(([, names = ''], { inCode }) => {
      const caps = names.split('+').map((name) => element('kbd', [textNode(labelOf(name))]));
      return inCode ? undefined : caps.flatMap((cap) => [textNode('+'), cap]).slice(1);
    }),
  },
};

function labelOf(name: string): string {
  const words = name.replace(/^arrow-/, '').replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
