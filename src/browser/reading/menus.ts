/** Makes a menu, which is a `details` element, close on Escape and on a click or Tab out of it. */
export function closeMenusWhenLeft(): void {
  const openMenu = (): HTMLDetailsElement | null => document.querySelector('details.menu[open]');

  for (const type of ['click', 'focusin']) {
    document.addEventListener(type, (event) => {
      const menu = openMenu();
      if (menu && !event.composedPath().includes(menu)) menu.open = false;
    });
  }
  document.addEventListener('keydown', ({ key }) => {
    const menu = key === 'Escape' && openMenu();
    if (!menu) return;
    menu.open = false;
    menu.querySelector('summary')?.focus();
  });
}
