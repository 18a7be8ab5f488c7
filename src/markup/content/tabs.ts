/** Tabs are sections, one after another, each under its label. A script makes them tabs. */

import { element, type Element, type Heading, type Node } from '../tree.js';

const setClass = 'tabset';

/** The holder of some tabs. */
export function tabSet(tabs: Node[] = []): Element {
  return element('div', tabs, { class: setClass });
}

/** Whether a node is one that `tabSet` made. */
export function isTabSet(node: Node | undefined): node is Element {
  return node?.kind === 'element' && node.attributes.class === setClass;
}

/** A tab that holds its label, and nothing else yet. */
export function tab(label: Element | Heading): Element {
  label.attributes = { ...label.attributes, class: 'tab-label' };
  return element('section', [label], { class: 'tab' });
}
