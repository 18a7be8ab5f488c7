// The script of the frame that draws diagrams: see `content/diagrams.ts`.
import mermaid from 'mermaid';
import type { Drawing } from './content/drawing.js';

let count = 0;

addEventListener('message', ({ source, data, ports: [port] }: MessageEvent<unknown>) => {
  if (source !== parent || typeof data !== 'string') return;
  void drawBoth(data).then((drawing) => port?.postMessage(drawing));
});

async function drawBoth(text: string): Promise<Drawing> {
  try {
    const [light, dark] = [await draw(text, 'neutral'), await draw(text, 'dark')];
    const words = [...light.querySelectorAll(':scope > :is(title, desc)')];
    const description = words.map(({ textContent }) => textContent).join('. ');
    const xml = new XMLSerializer();
    return { light: xml.serializeToString(light), dark: xml.serializeToString(dark), description };
  } catch (error) {
    return { problem: error instanceof Error ? error.message : 'The diagram cannot be drawn.' };
  }
}

async function draw(text: string, theme: 'neutral' | 'dark'): Promise<SVGSVGElement> {
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    theme,
    fontFamily: 'system-ui, sans-serif',
  });
  const { svg } = await mermaid.render(`diagram${++count}`, text);
  // Mermaid writes HTML, and an image must be XML with a size of its own.
  const picture = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg');
  if (!picture) throw new Error('The diagram is empty.');
  const { width, height } = picture.viewBox.baseVal;
  if (width > 0) {
    picture.setAttribute('width', String(Math.ceil(width)));
    picture.setAttribute('height', String(Math.ceil(height)));
    picture.style.removeProperty('max-width');
  }
  return picture;
}
