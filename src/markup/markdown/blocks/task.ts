/** `- [ ] To do` and `- [x] Done`. */

import { checkBox, taskAttributes } from '../../content/task.js';
import type { Fragment } from '../../source/Fragment.js';
import { textNode, type Node, type Parent } from '../../tree.js';

const box = /^\[[ xX]\](?=[ \t])/;

/**
 * Turns an item into a task, if its first paragraph starts with a box.
 *
 * @param typed The paragraph as typed, where an escaped box differs from a real one.
 * @param nodes The paragraph's content, in which the box is replaced.
 */
export function readTask(item: Parent | undefined, typed: Fragment, nodes: Node[]): void {
  const mark = box.exec(typed.text)?.[0];
  const [first] = nodes;
  // The box may have been read as a link by reference.
  if (mark === undefined || first?.kind !== 'text' || !first.text.startsWith(mark)) return;
  if (item?.kind === 'element') item.attributes = taskAttributes;
  nodes.splice(
    0,
    1,
    checkBox(mark !== '[ ]', typed.origin),
    textNode(first.text.slice(mark.length)),
  );
}
