import { liveHrefs, treeItems } from '../../views/tree.js';
import { stretchLength, type TreeEntry } from '../../wiki/tree/entries.js';
import { element } from '../dom.js';
import { addressOf, call } from '../server.js';
import { nameAt } from '../page-address.js';

const hrefs = liveHrefs(addressOf);

/** Opens the tree's folders and further stretches in place. If the wiki does not answer, their links are followed. */
export function openBranchesInPlace(tree: HTMLElement): void {
  tree.addEventListener('click', (event) => {
    const link = (event.target as Element).closest('a');
    const item = link?.parentElement;
    if (!link || !item || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const twist = twistOf(item);
    // A folder that has no page has nothing to show but what is in it.
    const opens = twist?.href === link.href;
    if (!opens && !item.matches('.gap')) return;
    event.preventDefault();
    if (item.ariaBusy) return;
    item.ariaBusy = 'true';
    void (opens ? toggle(item, twist) : fill(item))
      .catch(() => location.assign(link.href))
      .finally(() => item.removeAttribute('aria-busy'));
  });
}

/** What opens and closes an item, if there is anything beneath it. */
export function twistOf(item: Element): HTMLAnchorElement | null {
  return item.querySelector(':scope > .twist');
}

/** The name of an item's page or folder. That of no item is the top's. */
export function nameOf(item: HTMLElement | null | undefined): string {
  return item?.dataset.name ?? nameAt(item?.querySelector('a')?.href ?? '') ?? '';
}

async function toggle(item: HTMLElement, twist: HTMLElement): Promise<void> {
  const opens = twist.ariaExpanded !== 'true';
  const list = item.querySelector('ul') ?? (await stretch(nameOf(item), 0, stretchLength));
  if (!list.isConnected) item.append(list);
  list.hidden = !opens;
  twist.ariaExpanded = String(opens);
}

async function fill(gap: HTMLElement): Promise<void> {
  const [from, count] = [Number(gap.dataset.from), Number(gap.dataset.count)];
  const length = Math.min(count, stretchLength);
  const isAbove = from === 0;
  const list = await stretch(
    nameOf(gap.parentElement?.closest('li')),
    isAbove ? count - length : from,
    length,
  );
  // The other side is on the screen already.
  list.querySelector(isAbove ? '.gap:not([data-from="0"])' : '.gap[data-from="0"]')?.remove();
  const links = [...list.querySelectorAll<HTMLElement>('li:not(.gap) > a:not(.twist)')];
  gap.replaceWith(...list.children);
  links.at(isAbove ? -1 : 0)?.focus();
}

async function stretch(folder: string, before: number, limit: number): Promise<HTMLElement> {
  const { entries, count } = await call<{ entries: TreeEntry[]; count: number }>(
    addressOf('api/tree', '', { folder, after: before, limit }),
  );
  const list = element('ul');
  list.innerHTML = treeItems(
    { folder, entries, before, after: Math.max(count - before - entries.length, 0) },
    hrefs,
  );
  return list;
}
