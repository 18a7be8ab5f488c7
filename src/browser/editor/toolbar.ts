import type { KeyBinding } from '@codemirror/view';

const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

/**
 * Brings the toolbar to life. The template is the one list of commands: each button names its
 * command and its key, and the bindings for those keys are returned.
 */
export function startToolbar(toolbar: HTMLElement, run: (command: string) => void): KeyBinding[] {
  const buttons = [...toolbar.querySelectorAll('button')];
  const bindings: KeyBinding[] = [];
  for (const button of buttons) {
    const { command = '', key } = button.dataset;
    button.addEventListener('click', () => run(command));
    button.title = button.ariaLabel ?? '';
    if (key === undefined) continue;
    button.title += ` (${isApple ? '⌘' : 'Ctrl+'}${key.toUpperCase()})`;
    const press = (): boolean => {
      run(command);
      return true;
    };
    bindings.push({ key: `Mod-${key}`, run: press });
  }

  // The toolbar is one stop for Tab, and the arrows move within it.
  const makeStop = (stop: unknown): void => {
    for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
  };
  makeStop(buttons[0]);
  toolbar.addEventListener('focusin', ({ target }) => makeStop(target));
  toolbar.addEventListener('keydown', (event) => {
    const at = buttons.findIndex((button) => button === event.target);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next % buttons.length)?.focus();
  });
  return bindings;
}
