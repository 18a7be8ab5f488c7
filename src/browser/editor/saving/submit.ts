import { addressOf, oddity, send } from '../../server.js';
import { ServerError } from '../../ServerError.js';
import type { Fields } from '../EditForm.js';

/** A save either leads to the page, or brings the edit screen back with both texts. */
export type Outcome =
  | { readonly kind: 'saved'; readonly address: string }
  | { readonly kind: 'conflict'; readonly screen: HTMLElement };

/** Posts the form as a browser would, but stays on the page, so that a failure loses nothing. */
export async function submit(action: string, fields: Fields): Promise<Outcome> {
  const response = await send(action, { method: 'POST', body: new URLSearchParams(fields) });
  // A proxy may redirect too, to its login page, and then nothing was saved.
  const { pathname } = new URL(response.url);
  if (
    response.redirected &&
    ['wiki/', 'proposals/'].some((route) => pathname.startsWith(addressOf(route)))
  ) {
    return { kind: 'saved', address: response.url };
  }
  const html = await response.text().catch(() => '');
  const screen = new DOMParser().parseFromString(html, 'text/html').querySelector('main');
  if (screen?.querySelector('form[data-conflict]')) return { kind: 'conflict', screen };
  throw new ServerError(
    response.status === 401 || response.redirected ? 'unauthorized' : 'unknown',
    screen?.querySelector('[role=alert]')?.textContent ?? oddity(response),
  );
}
