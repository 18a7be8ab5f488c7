import { plainLine } from '../../content/plain-text.js';
import { endOf, matchAt } from '../../source/offsets.js';
import type { Node } from '../../tree.js';

/** Starts a placeholder, which goes on with a number and ends with U+FDD1. */
export const placeholderStart = '\uFDD0';

const placeholder = /\uFDD0(\d+)\uFDD1/y;

/** Finished nodes, such as escaped text, for which the text holds a mark that no rule can match. */
export class Placeholders {
  readonly #nodes: Node[] = [];

  /** The mark to put in the node's place. */
  hold(node: Node): string {
    return `${placeholderStart}${this.#nodes.push(node) - 1}\uFDD1`;
  }

  /** A text that is to be shown as it stands, with the words of each node in place of its mark. */
  spelledOut(text: string): string {
    return text.replace(new RegExp(placeholder, 'g'), (_, at: string) =>
      plainLine(this.#nodes.slice(Number(at), Number(at) + 1)),
    );
  }

  /** The node whose mark is at this offset. */
  read(text: string, start: number): { node: Node; end: number } | undefined {
    const match = matchAt(placeholder, text, start);
    const node = match && this.#nodes[Number(match[1])];
    return node ? { node, end: endOf(match) } : undefined;
  }
}
