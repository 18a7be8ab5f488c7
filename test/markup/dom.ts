/** Reads HTML as a browser does. */

import { parseFragment, type DefaultTreeAdapterTypes as Dom } from 'parse5';

export type Element = Dom.Element;

/** Every element under a node or in some HTML, in reading order. */
export function elementsOf(parent: Dom.ParentNode | string): Element[] {
  const { childNodes } = typeof parent === 'string' ? parseFragment(parent) : parent;
  return childNodes.flatMap((node) => ('tagName' in node ? [node, ...elementsOf(node)] : []));
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((each) => each.name === name)?.value;
}

export function textOf(node: Dom.Node): string {
  if ('value' in node) return node.value;
  return 'childNodes' in node ? node.childNodes.map(textOf).join('') : '';
}

const blocks =
  'blockquote|dd|details|div|dl|dt|figure|section|h\\d|hr|br|li|nav|ol|p|pre|summary|table|td|th|tr|ul';
const spaceRoundBlock = new RegExp(` *(</?(?:${blocks})\\b[^>]*>) *`, 'g');

/**
 * Both sides of a case, less what the case files say is not compared. Elements are paired in
 * reading order, and each shows only the attributes and classes that the expected one has.
 */
export function comparable(actual: string, expected: string): [actual: string, expected: string] {
  const models: Element[] = [];
  const wanted = outlineOf(expected, (element) => (models.push(element), element));
  return [outlineOf(actual, (element) => models.shift() ?? element), wanted];
}

function outlineOf(html: string, modelFor: (element: Element) => Element): string {
  function write(node: Dom.ChildNode, depth: number, inPre: boolean): string {
    if (!('tagName' in node)) {
      const text = textOf(node).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
      return inPre ? text.replaceAll(' ', '␠') : text.replace(/[ \t\n]+/g, ' ');
    }
    const tag = node.tagName;
    const content = () =>
      node.childNodes.map((child) => write(child, depth + 1, inPre || tag === 'pre')).join('');
    if (attribute(node, 'class') === 'anchor') return '';
    if (['thead', 'tbody', 'code'].includes(tag)) return content();
    if (tag === 'p' && depth > 0) return ` ${content()} `;
    return `<${tag}${shownAttributes(node, modelFor(node))}>${content()}</${tag}>`;
  }
  const written = parseFragment(html).childNodes.map((node) => write(node, 0, false));
  return written.join('').replace(/ +/g, ' ').replace(spaceRoundBlock, '$1').trim();
}

function shownAttributes(element: Element, model: Element): string {
  const shown = model.attrs.map(({ name, value: wanted }) => {
    const value = attribute(element, name);
    if (value === undefined) return '';
    if (name !== 'class') return ` ${name}="${value}"`;
    const classes = wanted.split(' ').filter((each) => value.split(' ').includes(each));
    return ` class="${classes.join(' ')}"`;
  });
  return shown.join('');
}
