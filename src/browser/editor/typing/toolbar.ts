import type { EditorState, Extension } from '@codemirror/state';
import { EditorView, keymap, type KeyBinding } from '@codemirror/view';
import { shapesAt } from '../languages/markups.js';
import { Grid } from '../tables/Grid.js';
import { isApple } from '../../dom.js';

/** The commands that are on or off at the cursor, each with the looks that it gives. */
const looks: Partial<Record<string, RegExp>> = {
  heading: /\bh\d\b/,
  bold: /strong/,
  italic: /\bem\b/,
  strike: /del/,
  code: /code|pre/,
  bullets: /bullets/,
  numbers: /numbers/,
  tasks: /tasks/,
  quote: /(?<!-)quote/,
  table: /table/,
  link: /link/,
};

/**
 * Brings the toolbar to life. The template is the one list of commands: each button names its
 * command and its key.
 */
export function startToolbar(toolbar: HTMLElement, run: (command: string) => void): Extension {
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
    const shown = buttons.filter(({ offsetParent }) => offsetParent);
    const at = shown.findIndex((button) => button === event.target);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    shown.at(next % shown.length)?.focus();
  });
  const showLooks = EditorView.updateListener.of(({ state, transactions }) => {
    const present = transactions.length > 0 ? looksAt(state) : undefined;
    for (const button of present === undefined ? [] : buttons) {
      const isOn = looks[button.dataset.command ?? '']?.test(present ?? '');
      if (isOn !== undefined) button.ariaPressed = String(isOn);
    }
  });
  return [keymap.of(bindings), showLooks];
}

function looksAt(state: EditorState): string {
  const { from, to } = state.selection.main;
  const names = shapesAt(state).map((shape) => {
    if (shape.kind === 'item') {
      return shape.box ? 'tasks' : shape.number === undefined ? 'bullets' : 'numbers';
    }
    const isBeside =
      shape.kind === 'span' && from === to && (from === shape.from || to === shape.to);
    return 'look' in shape && !isBeside ? shape.look : '';
  });
  return [...names, Grid.spot(state) ? 'table' : ''].join(' ');
}
