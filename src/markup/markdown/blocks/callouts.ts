/** What the spellings of a callout share. */

import { callout } from '../../content/callout.js';
import type { Callout, Parent } from '../../tree.js';
import type { Line, Step, Tree } from '../engine/construct.js';
import { addTitle } from '../engine/lines.js';

/** The step that adds a callout and enters it. */
export function enterCallout(type: string, fold?: Callout['fold']): Step {
  return (tree) => {
    const { node } = callout(type, fold);
    tree.siblings.push(node);
    tree.enter(node);
  };
}

/** Makes the tokens for the title of the callout that has just been entered. */
export function addCalloutTitle(at: Line, title = ''): void {
  if (title !== '') addTitle(at, title, ({ siblings }: Tree) => siblings[0] as Parent);
}
