import { parse, type DefaultTreeAdapterTypes as Tree } from 'parse5';

export interface Found {
  readonly attributes: Record<string, string>;
  readonly text: string;
}

/** The elements of one tag, as a browser would parse them. */
export function elements(html: string, tag: string): Found[] {
  return descendants(parse(html))
    .filter((node): node is Tree.Element => node.nodeName === tag)
    .map((element) => ({
      attributes: Object.fromEntries(element.attrs.map(({ name, value }) => [name, value])),
      text: descendants(element)
        .map((node) => ('value' in node ? node.value : ''))
        .join(''),
    }));
}

/** What a page's form would submit, apart from its buttons and checkboxes. */
export function formOf(html: string): Record<string, string> {
  const inputs = elements(html, 'input').filter(({ attributes }) => attributes.type !== 'checkbox');
  const options = elements(html, 'option');
  const chosen =
    options.find(({ attributes }) => 'selected' in attributes) ?? options.find(({ text }) => text);
  return Object.fromEntries([
    ...inputs.map(({ attributes }) => [attributes.name, attributes.value ?? '']),
    ...elements(html, 'textarea').map(({ attributes, text }) => [attributes.name, text]),
    ...elements(html, 'select').map(({ attributes }) => [
      attributes.name,
      chosen?.attributes.value,
    ]),
  ]);
}

/** The words in a page's `main`, or in a piece of a page. */
export function wordsOf(html: string) {
  return elements(
    html.includes('<main')
      ? html
      : `<main>${html.replace(/<(?:li|p|t[hd]|d[td])\b/g, ' $&')}</main>`,
    'main',
  )[0]
    .text.replace(/\s+/g, ' ')
    .trim();
}

/** A screen without the frame round it, which has the page tree. */
export function mainOf(html: string) {
  return /<main[^]*<\/main>/.exec(html)![0];
}

export function linksOf(html: string) {
  return elements(html, 'a').map(({ attributes }) => attributes.href);
}

function descendants(node: Tree.Node): Tree.Node[] {
  return 'childNodes' in node
    ? node.childNodes.flatMap((each) => [each, ...descendants(each)])
    : [];
}

/** The words of the index, without each page's size and date. */
export function namesOf(html: string) {
  return wordsOf(html.replace(/<small>.*?<\/small>/g, ''));
}
