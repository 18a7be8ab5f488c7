import { attempt } from './attempt.js';
import { addressOf } from './server.js';

/** Who was logged in when this screen was sent. */
export const account = document.querySelector('form.account span')?.textContent;

/**
 * The account of the last screen that this browser got from the server. It is not in
 * `sessionStorage`, of which Firefox shows a page from its back-forward cache an old copy.
 */
const latestKey = `pwp-account ${addressOf('')}`;

/** Back after a logout would show the account's screens and drafts from the browser's cache. */
export function reloadScreensOfPastLogins(): void {
  const onShow = (isFromHistory: boolean): void => {
    if (!isFromHistory) attempt(noteAccount);
    else if (attempt(isOfPastLogin)) location.reload();
  };
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  onShow(navigation?.type === 'back_forward');
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) onShow(true);
  });
}

function noteAccount(): void {
  if (account === undefined) localStorage.removeItem(latestKey);
  else localStorage.setItem(latestKey, account);
}

function isOfPastLogin(): boolean {
  return account !== undefined && localStorage.getItem(latestKey) !== account;
}
