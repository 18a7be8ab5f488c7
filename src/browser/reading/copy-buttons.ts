import { button, element } from '../dom.js';

/** Gives each block of code a button that copies it. */
export function addCopyButtons(root: ParentNode): void {
  for (const block of root.querySelectorAll<HTMLElement>(
    'pre:not(.diagram pre, .properties pre)',
  )) {
    const copy = button('Copy', () => {
      void copyText(block).then((isDone) => {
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

async function copyText(block: HTMLElement): Promise<boolean> {
  try {
    // A last newline would run a command as soon as it is pasted.
    await navigator.clipboard.writeText(block.textContent.replace(/\n$/, ''));
    return true;
  } catch {
    getSelection()?.selectAllChildren(block);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- over plain HTTP there is no other way
    return document.execCommand('copy');
  }
}
