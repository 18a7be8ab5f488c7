import { Compartment, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { attempt } from '../attempt.js';
import { longestDrawn } from './languages/shapes.js';
import type { Preview } from './Preview.js';
import { sourceColours } from './theme.js';
import { visual } from './visual/visual.js';

const key = 'pwp-editor-mode';

/** Whether the text is drawn as the page, or shown as source beside a preview. The choice is remembered. */
export class Modes {
  readonly #compartment = new Compartment();
  /** A site's own toolbar need not have one, and then there is only the source. */
  readonly #switch: HTMLElement | null;
  readonly #preview: Preview;
  #wantsVisual = attempt(() => localStorage.getItem(key)) !== 'source';
  #isVisual = false;

  constructor(desk: HTMLElement, preview: Preview) {
    this.#switch = desk.querySelector('[data-command=source]');
    this.#preview = preview;
  }

  get isVisual(): boolean {
    return this.#isVisual;
  }

  /** For a new state, on which `apply` must follow. */
  get extension(): Extension {
    return this.#compartment.of(this.#isVisual ? visual : sourceColours);
  }

  /** Takes the mode that was chosen, if the text allows it. */
  apply(view: EditorView, hasClashes: boolean): void {
    this.#set(view, this.offer(view, hasClashes) && this.#wantsVisual);
  }

  /** Shows the switch, and says so, unless the text has clashes or is very long. Those need the source. */
  offer(view: EditorView, hasClashes: boolean): boolean {
    const mayDraw = !hasClashes && view.state.doc.length <= longestDrawn;
    this.#switch?.toggleAttribute('hidden', !mayDraw && !this.#isVisual);
    return mayDraw && this.#switch !== null;
  }

  toggle(view: EditorView): void {
    this.#wantsVisual = !this.#isVisual;
    attempt(() => localStorage.setItem(key, this.#wantsVisual ? 'visual' : 'source'));
    this.#set(view, this.#wantsVisual);
  }

  #set(view: EditorView, isVisual: boolean): void {
    if (isVisual !== this.#isVisual) {
      view.dispatch({ effects: this.#compartment.reconfigure(isVisual ? visual : sourceColours) });
    }
    this.#isVisual = isVisual;
    if (this.#switch) this.#switch.ariaPressed = String(!isVisual);
    this.#preview.allow(!isVisual);
  }
}
