import { openBranchesInPlace } from './branches.js';
import { moveByDragging } from './drag.js';
import { walkByKeyboard } from './keys.js';

/** Makes the tree, which is plain links, work in place. */
export function enlivenTree(tree: HTMLElement): void {
  openBranchesInPlace(tree);
  walkByKeyboard(tree);
  if ('movable' in tree.dataset) moveByDragging(tree);
  showCurrent(tree);
  tree.closest('[popover]')?.addEventListener('toggle', () => showCurrent(tree));
}

/** Not `scrollIntoView`, which would move the page too, and the place where Tab starts. */
function showCurrent(tree: HTMLElement): void {
  const current = tree.querySelector('[aria-current]')?.getBoundingClientRect();
  const { top, bottom, height } = tree.getBoundingClientRect();
  if (current && current.bottom > bottom - height / 5) {
    tree.scrollTop += current.top - top - height / 2;
  }
}
