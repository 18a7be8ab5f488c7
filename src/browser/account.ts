import { attempt } from './attempt.js';
import { addressOf } from './server.js';

/** Who was logged in when this screen was sent. */
export const account = document.querySelector('form.account span')?.textContent;

/** The account of the last screen that this tab got from the server. */
const latestKey = `pwp-account ${addressOf('')}`;

/** Back after a logout would show the account's screens and drafts from the browser's cache. */
export function reloadScreensOfPastLogins(): void {
  const onShow = (isFromHistory: boolean): void => {
    if (!isFromHistory) attempt(() => sessionStorage.setItem(latestKey, account ?? ''));
    const latest = attempt(() => sessionStorage.getItem(latestKey)) ?? account;
    if (isFromHistory && account !== undefined && latest !== account) location.reload();
  };
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  onShow(navigation?.type === 'back_forward');
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) onShow(true);
  });
}
