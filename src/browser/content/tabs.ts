import { element } from '../dom.js';

const steps: Partial<Record<string, (at: number, count: number) => number>> = {
  ArrowRight: (at, count) => (at + 1) % count,
  ArrowLeft: (at, count) => (at + count - 1) % count,
  Home: () => 0,
  End: (_, count) => count - 1,
};

/** What shows each panel. */
const openers = new WeakMap<Element, () => void>();

/** Gives each set of sections a row of tabs, and shows one section at a time. */
export function makeTabs(root: ParentNode): void {
  const sets = root.querySelectorAll('.tabset:not(:has(> [role=tablist]))');
  if (sets.length === 0) return;
  for (const set of sets) makeSet(set);
  addEventListener('hashchange', revealTarget);
  if (root === document) revealTarget();
}

function makeSet(set: Element): void {
  const panels = [...set.querySelectorAll<HTMLElement>(':scope > .tab')];
  const tabs = panels.map((panel, at) => {
    const label = panel.querySelector('.tab-label')?.textContent.trim() ?? '';
    const tab = element('button', { type: 'button', role: 'tab' }, label || String(at + 1));
    Object.assign(panel, { role: 'tabpanel', ariaLabel: tab.textContent });
    openers.set(panel, () => choose(at));
    tab.addEventListener('click', () => choose(at));
    tab.addEventListener('keydown', (event) => {
      const next = steps[event.key]?.(at, panels.length);
      if (next === undefined) return;
      event.preventDefault();
      choose(next);
      tabs[next]?.focus();
    });
    return tab;
  });

  function choose(chosen: number): void {
    for (const [at, tab] of tabs.entries()) {
      tab.ariaSelected = String(at === chosen);
      tab.tabIndex = at === chosen ? 0 : -1;
      // Not `hidden`, since paper shows them all.
      panels[at]?.classList.toggle('closed', at !== chosen);
    }
  }

  set.prepend(element('div', { role: 'tablist' }, ...tabs));
  choose(0);
}

/** A link may lead to a heading inside a tab that is closed. */
function revealTarget(): void {
  const target =
    document.querySelector(':target') ?? document.getElementById(location.hash.slice(1));
  const panel = target?.closest('.tab');
  for (let each = panel; each; each = each.parentElement?.closest('.tab')) openers.get(each)?.();
  if (panel) (target?.matches('.tab-label') ? panel.parentElement : target)?.scrollIntoView();
}
