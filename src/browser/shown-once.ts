import { button } from './dom.js';

/** A token or link comes in the answer to a form. A reload must not send that again, and so make another. */
export function lookAfterShownOnce(field: HTMLInputElement): void {
  history.replaceState(null, '', field.dataset.screen);
  const copy = button('Copy', () => {
    field.select();
    // Without HTTPS there is no clipboard, and the selection must do.
    if (isSecureContext) {
      void navigator.clipboard.writeText(field.value).then(() => (copy.textContent = 'Copied'));
    }
  });
  field.closest('label')?.after(copy);
}
