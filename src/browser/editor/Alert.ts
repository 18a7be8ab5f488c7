import { element } from '../dom.js';
import { addressOf } from '../server.js';
import type { ServerError } from '../ServerError.js';

/** The one place, above the form, where the editor says what went wrong. */
export class Alert {
  readonly #form: HTMLElement;

  constructor(form: HTMLElement) {
    this.#form = form;
  }

  show(...content: (Node | string)[]): void {
    this.clear();
    const alert = element('p', { class: 'notice problem', role: 'alert' }, ...content);
    this.#form.before(alert);
    alert.scrollIntoView({ block: 'nearest' });
  }

  /** Says what did not happen and why, and offers a login if that would help. */
  showFailure(consequence: string, { code, message }: ServerError): void {
    const login = element(
      'a',
      { class: 'button', href: addressOf('login'), target: '_blank' },
      'Log in, in a new tab',
    );
    this.show(
      element('span', {}, `${message} ${consequence}`),
      code === 'unauthorized' ? login : '',
    );
  }

  /** Takes away an alert that the server sent, too. */
  clear(): void {
    document.querySelector('main [role=alert]')?.remove();
  }
}
