// The script of an exported page that has tabs or diagrams. It is no module, as those cannot load from a disk.
import { enliven } from './content/enliven.js';

const script = document.currentScript;
if (script instanceof HTMLScriptElement) {
  enliven(document, new URL('diagram.html', script.src).href);
}
