import { Facet } from '@codemirror/state';
import { WidgetType, type EditorView } from '@codemirror/view';
import { enliven } from '../../content/enliven.js';
import { element } from '../../dom.js';
import { diagramFrame, post } from '../../server.js';
import { markupOf } from '../languages/markups.js';

/** Gives the name of the page, from which the links in a drawing start. */
export const pageName = Facet.define<() => string>();

const mostRemembered = 500;
const answers = new Map<string, Promise<string>>();
const watchers = new WeakMap<HTMLElement, ResizeObserver>();

/** A picture, formula, diagram or include, as the server renders it. So the editor need carry no code for them. */
export class Drawing extends WidgetType {
  readonly source: string;
  readonly isBlock: boolean;

  constructor(source: string, isBlock: boolean) {
    super();
    this.source = source;
    this.isBlock = isBlock;
  }

  override eq({ source, isBlock }: Drawing): boolean {
    return source === this.source && isBlock === this.isBlock;
  }

  override get estimatedHeight(): number {
    return this.isBlock ? 80 : -1;
  }

  toDOM(view: EditorView): HTMLElement {
    const holder = element(
      this.isBlock ? 'div' : 'span',
      { class: 'prose v-drawing' },
      this.source,
    );
    // A click shows the source, to be changed.
    holder.addEventListener('click', (event) => {
      event.preventDefault();
      const at = view.posAtDOM(holder);
      const inside = this.isBlock
        ? this.source.indexOf('\n') + 1
        : Math.min(2, this.source.length - 1);
      view.dispatch({ selection: { anchor: at + inside } });
      view.focus();
    });
    const watcher = new ResizeObserver(() => view.requestMeasure());
    watcher.observe(holder);
    watchers.set(holder, watcher);

    const name = view.state.facet(pageName)[0]?.() ?? '';
    const request = { name, format: markupOf(view.state).format, text: this.source };
    // Without an answer, the source stays.
    htmlFor(request).then(
      (html) => this.#show(holder, html),
      () => answers.clear(),
    );
    return holder;
  }

  override destroy(holder: HTMLElement): void {
    watchers.get(holder)?.disconnect();
  }

  #show(holder: HTMLElement, html: string): void {
    if (html.trim() === '') return;
    holder.innerHTML = html;
    const only = holder.children.length === 1 ? holder.firstElementChild : null;
    if (only?.tagName === 'P') holder.replaceChildren(...only.childNodes);
    for (const part of holder.querySelectorAll('a, input, video, audio')) {
      part.setAttribute('tabindex', '-1');
    }
    enliven(holder, diagramFrame);
  }
}

function htmlFor(request: object): Promise<string> {
  const key = JSON.stringify(request);
  const answer =
    answers.get(key) ?? post<{ html: string }>('api/preview', request).then(({ html }) => html);
  if (answers.size >= mostRemembered) answers.clear();
  answers.set(key, answer);
  return answer;
}
