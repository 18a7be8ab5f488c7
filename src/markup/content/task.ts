/** A task is a list item that starts with a box. */

import { element, type Element, type Node } from '../tree.js';

/** The attributes of such an item. */
export const taskAttributes = { class: 'task' };

/** The box. */
export function checkBox(done: boolean, offset = -1): Element {
  const box = element('input', [], {
    type: 'checkbox',
    disabled: '',
    checked: done ? '' : undefined,
    'aria-label': done ? 'Done' : 'To do',
  });
  return { ...box, offset };
}

/** A list item, which is a task if its content starts with a box. */
export function listItem(content: Node[]): Element {
  const [first] = content;
  const isTask = first?.kind === 'element' && first.tag === 'input';
  return isTask ? element('li', content, taskAttributes) : element('li', content);
}
