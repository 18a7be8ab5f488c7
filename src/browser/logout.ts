import { account } from './account.js';
import { button, element, showDialog } from './dom.js';
import { discardDrafts, storedDrafts, type Draft } from './draft-store.js';

/** Lets someone who logs out choose whether their unsaved drafts stay in this browser. */
export function askAboutDraftsAtLogout(): void {
  const form = document.querySelector<HTMLFormElement>('form.account');
  form?.addEventListener('submit', (event) => {
    const own = storedDrafts().filter(([, { owner }]) => owner !== undefined && owner === account);
    if (own.length === 0) return;
    event.preventDefault();
    ask(new Map(own), () => form.submit());
  });
}

function ask(drafts: ReadonlyMap<string, Draft>, logOut: () => void): void {
  const names = new Set([...drafts.values()].map(titleOf));
  const question = `You have unsaved drafts of ${[...names].join(', ')}.`;
  const explanation =
    'If you keep them, they are offered only to you, but stay on this computer. On a shared one, save or discard them.';
  const dialog = showDialog(
    { class: 'question', 'aria-label': 'Unsaved drafts' },
    element('p', {}, question),
    element('p', { class: 'muted' }, explanation),
    element(
      'div',
      { class: 'actions' },
      button('Keep them and log out', logOut),
      button('Discard them and log out', () => {
        discardDrafts([...drafts.keys()]);
        logOut();
      }),
      button('Stay logged in', () => dialog.close()),
    ),
  );
}

function titleOf({ name, fields }: Draft): string {
  const title = fields.newName?.trim() ?? name;
  return title === '' ? 'a new page' : `“${title}”`;
}
