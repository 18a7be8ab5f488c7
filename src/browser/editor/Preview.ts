import { enliven } from '../content/enliven.js';
import { element, find } from '../dom.js';
import { reachScrollersByKeyboard } from '../reading/scrollers.js';
import { diagramFrame, post } from '../server.js';
import { ServerError } from '../ServerError.js';

const typingPause = 150;
const nearlyAll = 0.9;
/** Where editor.css has room for one pane only. */
const narrow = matchMedia('(max-width: 56rem)');

/** The pane that shows the text as the server renders it. */
export class Preview {
  readonly #desk: HTMLElement;
  readonly #pane: HTMLElement;
  readonly #body: HTMLElement;
  readonly #status: HTMLElement;
  readonly #switch: HTMLElement;
  readonly #source: () => object;
  /** The blocks that are shown, before their tabs and diagrams were made. */
  #asSent: Node[] = [];
  #timer: number | undefined;
  #isBusy = false;
  #isStale = false;
  /** How far the text is scrolled, from 0 to 1. */
  #scrolled = 0;

  /** `source` gives the request for the present text. */
  constructor(desk: HTMLElement, source: () => object) {
    this.#desk = desk;
    this.#pane = find(desk, '.live', HTMLElement);
    this.#body = find(this.#pane, '.prose', HTMLElement);
    this.#status = find(this.#pane, '[role=status]', HTMLElement);
    this.#switch = find(desk, '[data-command=preview]', HTMLElement);
    this.#source = source;
  }

  /** Scrolls the pane along with `scroller`. */
  start(scroller: HTMLElement, signal: AbortSignal): void {
    narrow.addEventListener('change', () => this.allow(!this.#switch.hidden), { signal });
    addEventListener('online', () => this.refreshSoon(), { signal });
    scroller.addEventListener('scroll', () => {
      this.#scrolled = scroller.scrollTop / (scroller.scrollHeight - scroller.clientHeight);
      this.#follow();
    });
    this.#body.addEventListener('click', ({ target }) => {
      // Following a link must not take the editor away.
      const link = target instanceof Element && target.closest('a:not([href^="#"])');
      if (link) link.setAttribute('target', '_blank');
    });
  }

  /** Opens the pane if it fits beside the text. The visual mode has no need of it. */
  allow(isAllowed: boolean): void {
    this.#switch.hidden = !isAllowed;
    this.#setOpen(isAllowed && !narrow.matches);
  }

  toggle(): void {
    this.#setOpen(this.#pane.hidden === true);
  }

  refreshSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), typingPause);
  }

  #follow(): void {
    this.#pane.scrollTop = this.#scrolled * (this.#pane.scrollHeight - this.#pane.clientHeight);
  }

  #setOpen(isOpen: boolean): void {
    this.#pane.hidden = !isOpen;
    this.#desk.classList.toggle('previewing', isOpen);
    this.#switch.ariaPressed = String(isOpen);
    void this.#refresh();
  }

  /** One request at a time, so that answers keep their order and a slow server is not flooded. */
  async #refresh(): Promise<void> {
    this.#isStale = this.#isBusy;
    if (this.#pane.hidden || this.#isBusy) return;
    this.#isBusy = true;
    try {
      const { html, title } = await post<{ html: string; title?: string }>(
        'api/preview',
        this.#source(),
      );
      this.#show(html, title);
      // Someone who types at the end should see the end, however much it has grown.
      if (this.#scrolled > nearlyAll) this.#follow();
      this.#status.textContent = '';
    } catch (error) {
      this.#status.textContent = `The preview is out of date. ${ServerError.from(error).message}`;
    } finally {
      this.#isBusy = false;
    }
    if (this.#isStale) await this.#refresh();
  }

  /** Leaves the unchanged blocks at both ends alone, so that images do not flicker and tabs stay open. */
  #show(html: string, title: string | undefined): void {
    const template = document.createElement('template');
    template.innerHTML = html;
    if (title !== undefined) {
      template.content.prepend(element('h1', { class: 'page-title' }, title));
    }
    // Within a form, an image called `action` would take the place of the form's own property.
    for (const image of template.content.querySelectorAll('img')) {
      for (const attribute of ['id', 'name']) image.removeAttribute(attribute);
    }
    const fresh = [...template.content.childNodes];
    const old = [...this.#body.childNodes];
    const most = Math.min(old.length, fresh.length);
    const isSame = (at: number): boolean =>
      this.#asSent.at(at)?.isEqualNode(fresh.at(at) ?? null) === true;
    let [head, tail] = [0, 0];
    while (head < most && isSame(head)) head++;
    while (head + tail < most && isSame(-1 - tail)) tail++;

    this.#asSent = fresh.map((node) => node.cloneNode(true));
    for (const node of old.slice(head, old.length - tail)) node.remove();
    const next = old[old.length - tail] ?? null;
    for (const node of fresh.slice(head, fresh.length - tail)) this.#body.insertBefore(node, next);
    reachScrollersByKeyboard(this.#pane);
    enliven(this.#body, diagramFrame);
  }
}
