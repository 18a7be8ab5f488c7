import { copyText } from './copy.js';
import { button } from './dom.js';

/** A token or link comes in the answer to a form. A reload must not send that again, and so make another. */
export function lookAfterShownOnce(field: HTMLInputElement): void {
  history.replaceState(null, '', field.dataset.screen);
  const copy = button('Copy', () => {
    void copyText(field.value, () => field.select()).then((isDone) => {
      copy.textContent = isDone ? 'Copied' : 'Selected';
    });
  });
  field.closest('label')?.after(copy);
}
