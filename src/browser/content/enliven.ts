import { drawDiagrams } from './diagrams.js';
import { makeTabs } from './tabs.js';

/** Turns sections into tabs, and diagrams' sources into pictures. Both can be read without this. */
export function enliven(root: ParentNode, diagramFrame: string): void {
  makeTabs(root);
  drawDiagrams(root, diagramFrame);
}
