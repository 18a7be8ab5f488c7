import { element } from '../dom.js';
import { addressOf, call } from '../server.js';

/** Lets a writer tick tasks without leaving the page. Without this script, a button lies over each box. */
export function tickInPlace(text: HTMLElement): void {
  const form = text.querySelector<HTMLFormElement>('[id="tasks:"]:is(form)');
  const problem = element('p', { class: 'notice problem', role: 'alert' });
  // In turn, so that two clicks on one box arrive in their order.
  let turn: Promise<unknown> = Promise.resolve();
  for (const button of text.querySelectorAll<HTMLButtonElement>('input + .tick')) {
    const box = button.previousElementSibling as HTMLInputElement;
    const address = new URL(button.formAction);
    button.remove();
    box.disabled = false;
    box.ariaLabel = box.parentElement?.textContent.trim().split('\n', 1).join() ?? 'Task';
    box.addEventListener('change', () => {
      const done = box.checked;
      const body = new URLSearchParams({
        base: (form?.firstElementChild as HTMLInputElement).value,
        done: String(done),
      });
      const target =
        addressOf('api/') + address.pathname.slice(addressOf('').length) + address.search;
      turn = turn
        .then(() => call(target, { method: 'POST', body, keepalive: true }))
        .then(
          () => problem.remove(),
          (error: unknown) => {
            box.checked = !done;
            problem.textContent = `The task was not changed. ${(error as Error).message}`;
            (box.closest('ul, ol') ?? box.parentElement)?.before(problem);
          },
        );
    });
  }
}
