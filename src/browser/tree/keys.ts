import { twistOf } from './branches.js';

const rowLink = 'li > a:not(.twist)';

/** The arrows walk the tree, and open and close its branches. So Tab need stop in it only once. */
export function walkByKeyboard(tree: HTMLElement): void {
  const makeStop = (stop: Element | null): void => {
    for (const link of tree.querySelectorAll<HTMLElement>('li > a')) {
      link.tabIndex = link.parentElement === stop?.parentElement ? 0 : -1;
    }
  };
  makeStop(tree.querySelector('[aria-current]') ?? tree.querySelector(rowLink));
  tree.addEventListener('focusin', ({ target }) => {
    if ((target as Element).matches('li > a')) makeStop(target as Element);
  });

  tree.addEventListener('keydown', (event) => {
    const item = (event.target as Element).closest('li');
    if (!item || event.altKey || event.ctrlKey || event.metaKey) return;
    const rows = [...tree.querySelectorAll<HTMLElement>(rowLink)].filter(
      (link) => link.offsetParent,
    );
    const rowOf = (each: Element | null | undefined): HTMLElement | undefined =>
      rows.find((link) => link.parentElement === each);
    const at = rows.findIndex((link) => link.parentElement === item);
    const twist = twistOf(item);
    const isOpen = twist?.ariaExpanded === 'true';
    const moves: Partial<Record<string, () => void>> = {
      ArrowDown: () => rows[at + 1]?.focus(),
      ArrowUp: () => rows[at - 1]?.focus(),
      ArrowRight: () => (isOpen ? rows[at + 1]?.focus() : twist?.click()),
      ArrowLeft: () => (isOpen ? twist.click() : rowOf(item.parentElement?.closest('li'))?.focus()),
      Home: () => rows[0]?.focus(),
      End: () => rows.at(-1)?.focus(),
      ' ': () => twist?.click(),
    };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    move();
  });
}
