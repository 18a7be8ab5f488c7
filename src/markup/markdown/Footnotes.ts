import { addressTarget } from '../content/targets.js';
import { element, linkNode, textNode, type Attributes, type Element, type Node } from '../tree.js';

/** Gathers the footnotes of one page. Their ids hold a colon, which no id made from a heading's words can. */
export class Footnotes {
  /** For each label, in the order of their first references. */
  readonly #numbers = new Map<string, number>();
  readonly #notes: { label: string; item: Element }[] = [];

  /** The item that is to hold a note's blocks. */
  define(label: string): Element {
    const item = element('li');
    this.#notes.push({ label, item });
    return item;
  }

  /** A label that no author can have typed, for a note that is written where it is referred to. */
  get freshLabel(): string {
    return ` ${this.#notes.length}`;
  }

  /** The raised number that leads to a note. The note leads back to the first of them. */
  refer(label: string): Node {
    const known = this.#numbers.get(label);
    const number = known ?? this.#numbers.size + 1;
    this.#numbers.set(label, number);
    const id = known ? undefined : `fnref:${number}`;
    return element('sup', [linkTo(`#fn:${number}`, `[${number}]`, { id })]);
  }

  /** What ends the page. Notes that nothing refers to come last, so that no text is lost. */
  finish(): Node[] {
    if (this.#notes.length === 0) return [];
    const numbered: Element[] = [];
    const others: Element[] = [];
    for (const { label, item } of this.#notes) {
      const number = this.#numbers.get(label);
      if (number === undefined || numbered[number - 1]) others.push(item);
      else numbered[number - 1] = withWayBack(item, number);
    }
    const list = element('ol', [...numbered, ...others]);
    return [element('div', [element('hr'), list], { class: 'footnotes' })];
  }
}

function withWayBack(item: Element, number: number): Element {
  const last = item.children.at(-1);
  const holder = last?.kind === 'element' && last.tag === 'p' ? last : item;
  const back = linkTo(`#fnref:${number}`, '↑', { 'aria-label': `Back to reference ${number}` });
  holder.children.push(textNode(' '), back);
  return { ...item, attributes: { id: `fn:${number}` } };
}

function linkTo(address: string, text: string, attributes: Attributes): Node {
  const target = addressTarget(address);
  return target ? linkNode(target, [textNode(text)], attributes) : textNode(text);
}
