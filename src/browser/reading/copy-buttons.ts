import { copyText } from '../copy.js';
import { button, element } from '../dom.js';

/** Gives each block of code a button that copies it. */
export function addCopyButtons(root: ParentNode): void {
  for (const block of root.querySelectorAll<HTMLElement>(
    'pre:not(.diagram pre, .properties pre)',
  )) {
    const copy = button('Copy', () => {
      // A last newline would run a command as soon as it is pasted.
      const text = block.textContent.replace(/\n$/, '');
      void copyText(text, () => getSelection()?.selectAllChildren(block)).then((isDone) => {
        copy.textContent = isDone ? 'Copied' : 'Selected';
        setTimeout(() => (copy.textContent = 'Copy'), 1500);
      });
    });
    copy.ariaLive = 'polite';
    const wrapper = element('div', { class: 'copyable' });
    block.replaceWith(wrapper);
    wrapper.append(block, copy);
  }
}
