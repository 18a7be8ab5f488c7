// Mermaid is large and needs inline styles, so it runs in one unseen, sandboxed frame, which is loaded with
// the first diagram. What it draws is shown as images, in which nothing can run or be fetched.
import { element } from '../dom.js';
import type { Drawing } from './drawing.js';

const patience = 60_000;
const mostRemembered = 50;

let frame: Promise<HTMLIFrameElement> | undefined;
/** One at a time, so that each has the whole of our patience. */
let turn: Promise<unknown> = Promise.resolve();
/** The preview shows the same diagrams again and again. */
const drawings = new Map<string, Drawing>();

/** Puts a picture in the place of each diagram's source, or the reason why not beneath it. */
export function drawDiagrams(root: ParentNode, frameAddress: string): void {
  for (const figure of root.querySelectorAll('.diagram:not([aria-busy])')) {
    figure.ariaBusy = 'true';
    turn = turn.then(async () => {
      // In the preview, typing may have replaced it meanwhile.
      if (!figure.isConnected) return;
      const source = figure.textContent;
      show(figure, source, drawings.get(source) ?? (await draw(source, frameAddress)));
      figure.ariaBusy = 'false';
    });
  }
}

function show(figure: Element, source: string, drawing: Drawing): void {
  if ('problem' in drawing) {
    figure.classList.add('broken');
    figure.append(element('p', { class: 'error' }, drawing.problem));
    return;
  }
  const alt = drawing.description || `Diagram: ${source}`;
  const picture = (look: 'light' | 'dark'): HTMLElement => {
    const src = `data:image/svg+xml,${encodeURIComponent(drawing[look].toWellFormed())}`;
    return element('img', { class: `only-${look}`, src, alt });
  };
  // For whoever copies it into an editor.
  figure.setAttribute('data-source', source);
  figure.replaceChildren(picture('light'), picture('dark'));
}

async function draw(source: string, frameAddress: string): Promise<Drawing> {
  const loaded = await (frame ??= load(frameAddress));
  const { port1, port2 } = new MessageChannel();
  const drawing = await new Promise<Drawing | undefined>((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Drawing>) => resolve(data);
    setTimeout(() => resolve(undefined), patience);
    // The frame has no origin that could be named.
    loaded.contentWindow?.postMessage(source, '*', [port2]);
  });
  port1.close();
  if (!drawing) {
    loaded.remove();
    frame = undefined;
    return { problem: 'The diagram could not be drawn in time.' };
  }
  if (drawings.size >= mostRemembered) drawings.clear();
  drawings.set(source, drawing);
  return drawing;
}

function load(src: string): Promise<HTMLIFrameElement> {
  const attributes = {
    class: 'easel',
    title: 'Diagram drawing',
    'aria-hidden': 'true',
    tabindex: '-1',
  };
  const made = element('iframe', { ...attributes, sandbox: 'allow-scripts', src });
  document.body.append(made);
  return new Promise((resolve) => made.addEventListener('load', () => resolve(made)));
}
