/** The blocks that GitHub tells by a mark in brackets at the start of their first paragraph. */

import { element, textNode, type Element, type Node } from '../../tree.js';

const taskBox = /^\[[ xX]\](?=[ \t])/;
const alertMark = /^\[!(note|tip|important|warning|caution)\](?=[ \t]*(?:\n|$))/i;

/**
 * Turns an item into a task, or a quote into an alert, if its first paragraph has the mark.
 *
 * @param typed The paragraph as typed, where an escaped mark differs from a real one.
 * @param nodes The paragraph's content, in which the mark is replaced.
 */
export function readMark(block: Element, typed: string, nodes: Node[]): void {
  const mark = (block.tag === 'li' ? taskBox : alertMark).exec(typed)?.[0];
  const [first] = nodes;
  // The mark may have been read as a link by reference.
  if (mark === undefined || first?.kind !== 'text' || !first.text.startsWith(mark)) return;

  if (block.tag === 'li') {
    block.attributes = { class: 'task' };
    nodes.splice(0, 1, checkBox(mark !== '[ ]'), textNode(first.text.slice(mark.length)));
  } else {
    const kind = mark.slice('[!'.length, -1).toLowerCase();
    block.attributes = { class: `alert alert-${kind}` };
    nodes[0] = element('strong', [textNode(kind.charAt(0).toUpperCase() + kind.slice(1))]);
    // A line break in the source alone would not set the title apart.
    if (nodes[1]?.kind === 'text') nodes[1] = element('br');
  }
}

function checkBox(done: boolean): Element {
  return element('input', [], {
    type: 'checkbox',
    disabled: '',
    checked: done ? '' : undefined,
    'aria-label': done ? 'Done' : 'To do',
  });
}
