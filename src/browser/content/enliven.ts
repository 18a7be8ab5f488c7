import { drawDiagrams } from './diagrams.js';
import { makeTabs } from './tabs.js';

/** Turns sections into tabs, and diagrams' sources into pictures. Both can be read without this. */
export function enliven(root: ParentNode, diagramFrame: string): void {
  // Browsers leave a formula's source out when they copy it, since it is not shown.
  for (const source of root.querySelectorAll('math annotation')) {
    source.closest('math')?.setAttribute('alttext', source.textContent);
  }
  makeTabs(root);
  drawDiagrams(root, diagramFrame);
}
