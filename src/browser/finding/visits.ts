import { account } from '../account.js';
import { attempt } from '../attempt.js';
import { nameAt } from '../page-address.js';
import { addressOf } from '../server.js';
import type { Named } from './options.js';

const key = `pwp-visits ${addressOf('')}`;
const mostKept = 8;

/** The pages that were read last in this browser, the latest first. */
export function visits(): Named[] {
  const kept = attempt(
    () => JSON.parse(localStorage.getItem(key) ?? '') as { account?: string; pages: Named[] },
  );
  return kept && kept.account === account ? kept.pages : [];
}

/** The page on this screen, if it shows one. */
export function shownPage(): Named | undefined {
  const name = nameAt(
    document.querySelector<HTMLAnchorElement>('.tabs > [aria-current]')?.href ?? '',
  );
  return name === undefined
    ? undefined
    : { name, title: document.querySelector('h1')?.textContent };
}

/** Any screen also clears what another account has read here. */
export function noteVisit(): void {
  const page = shownPage();
  const pages = [...(page ? [page] : []), ...visits().filter(({ name }) => name !== page?.name)];
  attempt(() => {
    if (pages.length === 0) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify({ account, pages: pages.slice(0, mostKept) }));
  });
}
