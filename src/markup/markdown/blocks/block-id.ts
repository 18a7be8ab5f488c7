/** `^cut` at the end of a block or on the line after it, which `[[Page#^cut]]` leads to. */

import { leaf, type Construct } from '../engine/construct.js';
import { readMarksLine, takeLastMarks } from './marks.js';

const mark = String.raw`\^[A-Za-z\d][A-Za-z\d-]{0,60}`;

/** Obsidian's and Foam's mark for a block. */
export const blockId: Construct = {
  block: {
    starts: '^',
    pattern: new RegExp(`^${mark}$`),
    read: ([id], at) => readMarksLine({ id, classes: [] }, at),
  },
  inline: {
    starts: '^',
    pattern: new RegExp(String.raw`(?<=\s|\]\])${mark}$`, 'y'),
    read: leaf(([id], place) => takeLastMarks({ id, classes: [] }, place)),
  },
};
